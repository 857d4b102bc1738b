<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-ecgait">
    <comment>ecgait session</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <icon name="ecgait"/>
    <glob pattern="*.ecgait"/>
    <!-- Above SQLite's own rule; the second match is the database's application_id. -->
    <magic priority="80">
      <match type="string" offset="0" value="SQLite format 3">
        <match type="string" offset="68" value="ECGT"/>
      </match>
    </magic>
  </mime-type>
</mime-info>
