#include "core/files/containers/unpacking.h"

#include "core/files/platform/platform.h"
#include "core/files/read_options.h"
#include "core/signal/bytes.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>

namespace ecgait {
namespace {

Error damageIn(archive* reader) {
    const char* cause = archive_error_string(reader);
    return Error(fmt::format("the archive is damaged, cut off or locked ({})",
                             printable(cause != nullptr ? cause : "no cause is known")));
}

Error pastLimit(std::uint64_t allowed) {
    return Error(fmt::format(
        "it unpacks to more than {} MiB, the limit for an archive of its size; unpack the recording yourself",
        allowed >> 20U));
}

std::string bytesOfEntry(archive* reader, std::uint64_t left, std::uint64_t allowed) {
    std::string bytes;
    std::string piece(1U << 16U, '\0');
    while (const la_ssize_t count = archive_read_data(reader, piece.data(), piece.size())) {
        if (count < 0) {
            throw damageIn(reader);
        }
        if (bytes.size() + static_cast<std::size_t>(count) > left) {
            throw pastLimit(allowed);
        }
        bytes.append(piece, 0, static_cast<std::size_t>(count));
    }
    return bytes;
}

/// libarchive would ignore the checksum.
std::string withoutGzip(const InputFile& file, std::uint64_t allowed) {
    const std::unique_ptr<gzFile_s, int (*)(gzFile)> packed(gzopen(file.path().c_str(), "rb"), gzclose);
    std::string bytes;
    std::string piece(1U << 16U, '\0');
    for (int count = 0; (count = gzread(packed.get(), piece.data(), static_cast<unsigned>(piece.size()))) > 0;) {
        if (bytes.append(piece, 0, static_cast<std::size_t>(count)).size() > allowed) {
            throw pastLimit(allowed);
        }
    }
    if (int fault = Z_ERRNO; gzerror(packed.get(), &fault), fault != Z_OK) {
        throw Error("the archive is damaged or cut off: its contents do not match its checksum");
    }
    return bytes;
}

} // namespace

Folder::Members unpack(InputFile& file) {
    const std::uint64_t allowed = limits::mostUnpackedFrom(file.size());
    if (file.size() > allowed) {
        throw pastLimit(allowed);
    }
    const std::string packed = file.read(0, 2) == "\x1F\x8B" ? withoutGzip(file, allowed) : file.read(0, file.size());
    const auto names = utf8OnThisThread(); // libarchive drops a name that the locale cannot spell
    const std::unique_ptr<archive, int (*)(archive*)> reader(archive_read_new(), archive_read_free);
    for (const auto enable :
         {archive_read_support_filter_gzip, archive_read_support_filter_bzip2, archive_read_support_filter_xz,
          archive_read_support_format_zip, archive_read_support_format_tar, archive_read_support_format_raw}) {
        enable(reader.get());
    }
    if (archive_read_open_memory(reader.get(), packed.data(), packed.size()) != ARCHIVE_OK) {
        throw damageIn(reader.get());
    }
    Folder::Members members;
    std::uint64_t left = allowed;
    archive_entry* entry = nullptr;
    for (std::size_t count = 0;; ++count) {
        const int result = archive_read_next_header(reader.get(), &entry);
        if (result == ARCHIVE_EOF) {
            return members;
        }
        if (result != ARCHIVE_OK && result != ARCHIVE_WARN) {
            throw damageIn(reader.get());
        }
        if (count >= limits::mostMembers) {
            throw Error(fmt::format("the archive holds more than the limit of {} files", limits::mostMembers));
        }
        if (archive_entry_size(entry) > static_cast<la_int64_t>(left)) {
            throw pastLimit(allowed);
        }
        std::string bytes = bytesOfEntry(reader.get(), left, allowed);
        left -= bytes.size();
        const bool isBare = archive_format(reader.get()) == ARCHIVE_FORMAT_RAW;
        const char* name = archive_entry_pathname(entry);
        if (archive_entry_filetype(entry) == AE_IFREG) {
            members[isBare ? withEnding(file.name(), "")
                           : (name != nullptr ? name : fmt::format("file {}", count + 1))] = std::move(bytes);
        }
    }
}

} // namespace ecgait
