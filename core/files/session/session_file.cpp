#include "core/files/session/session_file.h"

#include "core/files/input_file.h"
#include "core/files/session/session_metadata.h"
#include "core/signal/bytes.h"
#include "core/signal/platform/private_file.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <bit>
#include <cerrno>
#include <thread>

namespace ecgait {
namespace {

static_assert(std::endian::native == std::endian::little, "the samples are stored as they lie in memory");

// A rollback journal keeps all that is finished in the one file. A write-ahead log would not.
constexpr const char* durability =
    "PRAGMA journal_mode = DELETE; PRAGMA synchronous = EXTRA; PRAGMA secure_delete = ON";

constexpr const char* tablesOfFormat1 = R"(
    PRAGMA application_id = 0x45434754;
    CREATE TABLE info (key TEXT PRIMARY KEY, value);
    CREATE TABLE settings (key TEXT PRIMARY KEY, value REAL);
    CREATE TABLE subject (code TEXT, age_years REAL, sex TEXT, mass_kg REAL, height_cm REAL, chest_cm REAL, notes TEXT);
    CREATE TABLE trials (start_s REAL, end_s REAL, name TEXT, speed_kmh REAL, incline_percent REAL,
                         tightness_percent REAL, activity TEXT, counted_steps REAL, discarded INTEGER);
    CREATE TABLE markers (time_s REAL, duration_s REAL, text TEXT);
    CREATE TABLE gaps (stream TEXT, start_s REAL, end_s REAL);
    CREATE TABLE treadmill (time_s REAL, speed_kmh REAL, incline_percent REAL);
    CREATE TABLE blocks (id INTEGER PRIMARY KEY, stream TEXT, unit TEXT, start_s REAL, rate_hz REAL, samples BLOB);
    CREATE TRIGGER samples_stay BEFORE UPDATE ON blocks BEGIN SELECT RAISE(ABORT, 'samples cannot be changed'); END;
    CREATE TRIGGER samples_last BEFORE DELETE ON blocks BEGIN SELECT RAISE(ABORT, 'samples cannot be deleted'); END;
)";

// These only add, so no row of an older file is written again.
constexpr const char* additionsOfFormat2 = R"(
    PRAGMA user_version = 2;
    ALTER TABLE blocks ADD COLUMN place TEXT DEFAULT 'chest';
    ALTER TABLE blocks ADD COLUMN site INTEGER DEFAULT 0;
    ALTER TABLE gaps ADD COLUMN place TEXT DEFAULT 'chest';
    ALTER TABLE gaps ADD COLUMN site INTEGER DEFAULT 0;
    CREATE TABLE sensors (place TEXT, site INTEGER, name TEXT);
    CREATE TABLE settling (start_s REAL, end_s REAL);
)";

constexpr const char* additionsOfFormat3 = R"(
    PRAGMA user_version = 3;
    CREATE TABLE warnings (start_s REAL, end_s REAL, text TEXT);
    CREATE TABLE documents (name TEXT PRIMARY KEY, text TEXT);
)";

/// From whichever format it has; an empty file has none. Call it within a transaction.
void bringUpToDate(Database& database) {
    constexpr std::array<const char*, sessionFormat> steps{tablesOfFormat1, additionsOfFormat2, additionsOfFormat3};
    for (int format = std::max(0, formatOfSession(database)); format < sessionFormat; ++format) {
        database.execute(steps.at(static_cast<std::size_t>(format)));
    }
}

/// Releases that wrote format 1 do not claim their file, but they write to it four times a second.
bool keepsChanging(const std::filesystem::path& path) {
    constexpr std::chrono::seconds longestPause{1};
    std::error_code ignored;
    const auto before = last_write_time(path, ignored);
    if (const auto age = std::filesystem::file_time_type::clock::now() - before; age < longestPause) {
        std::this_thread::sleep_for(longestPause);
    }
    return last_write_time(path, ignored) != before;
}

void checkForDamage(Database& database) {
    for (Statement row = database.prepare("PRAGMA quick_check(1)"); row.nextRow();) {
        if (row.bytes(0) != "ok") {
            throw Error("the file is damaged");
        }
    }
}

template <typename Work> void writingTo(const std::filesystem::path& path, Work work) {
    try {
        work();
    } catch (const Error& error) {
        throw Error(fmt::format("{}: cannot be written: {}", printable(path.string()), error.what()));
    }
}

void createEmpty(const std::filesystem::path& path) {
    std::FILE* file = createPrivateFile(path);
    if (file == nullptr) {
        throw Error(errno == EEXIST ? "it exists already, and a recording never replaces a file"
                                    : lowered(std::generic_category().message(errno)));
    }
    static_cast<void>(std::fclose(file));
}

} // namespace

bool looksLikeSession(std::string_view start) { return start.starts_with("SQLite format 3"); }

std::string_view nameInSession(Stream stream) {
    return stream == Stream::Ecg ? "ecg" : (stream == Stream::Pressure ? "pressure" : "acceleration");
}

void checkSessionFormat(std::string_view start) {
    if (start.size() < 100 || !looksLikeSession(start) || start.substr(68, 4) != "ECGT") {
        throw Error(start.size() < 100 ? "the session is cut off inside its header"
                                       : "this is an SQLite database, but no ecgait session");
    }
    if (const std::uint64_t format = bigEndian(start.substr(60, 4)); format > sessionFormat) {
        throw Error(fmt::format("this session has format {}, from a newer ecgait; this version reads up to format {}",
                                format, sessionFormat));
    }
}

SessionWriter::SessionWriter(std::filesystem::path path, SessionWriter* earlier) : m_path(std::move(path)) {
    writingTo(m_path, [&] { createEmpty(m_path); });
    try {
        writingTo(m_path, [&] {
            connect();
            try {
                if (earlier != nullptr) {
                    earlier->m_database->copyTo(*m_database);
                    m_isCopy = true;
                    m_lastSureRows = earlier->m_lastSureRows;
                }
            } catch (const Error&) {
                m_isCopy = false; // the earlier part stays on its own disk
            }
            if (!m_isCopy) {
                m_database->transact([&] { bringUpToDate(*m_database); });
            }
        });
    } catch (const Error&) {
        std::error_code ignored;
        std::filesystem::remove(m_path, ignored);
        throw;
    }
}

void SessionWriter::connect() {
    m_claim.emplace(m_path);
    m_database.emplace(m_path, Database::Access::Write);
    m_database->execute(durability);
    // Another program's open query holds up a commit. Samples must not wait for it in memory.
    m_database->execute("PRAGMA busy_timeout = 500");
}

SessionWriter SessionWriter::reopen(std::filesystem::path path) {
    SessionWriter writer;
    writer.m_path = std::move(path);
    writingTo(writer.m_path, [&] {
        checkSessionFormat(InputFile(writer.m_path).read(0, 100));
        writer.connect();
        Database& database = *writer.m_database;
        if ((formatOfSession(database) == 1 || !writer.m_claim->isHeld()) && keepsChanging(writer.m_path)) {
            throw RecordingClaim::refusal();
        }
        checkForDamage(database);
        database.transact([&] { bringUpToDate(database); });
    });
    return writer;
}

StoredSession SessionWriter::stored() {
    StoredSession session;
    withFileName(m_path.string(), [&] {
        readMetadata(*m_database, session.metadata);
        for (Statement row = m_database->prepare("SELECT max(start_s + length(samples) / rate_hz / "
                                                 "CASE stream WHEN 'acceleration' THEN 12 ELSE 4 END) FROM blocks");
             row.nextRow();) {
            session.end = Seconds(row.number(0).value_or(0.0));
        }
    });
    return session;
}

// A commit can fail after its rows are in the file, as when the folder vanishes before the journal is deleted.
void SessionWriter::takeBackFailedWrite() {
    for (std::size_t i = 0; const std::string table : {"blocks", "gaps", "treadmill"}) {
        if (i < m_lastSureRows.size()) {
            m_database->prepare(("DELETE FROM " + table + " WHERE rowid > ?").c_str()).run(m_lastSureRows[i]);
        } else {
            for (Statement last = m_database->prepare(("SELECT max(rowid) FROM " + table).c_str()); last.nextRow();) {
                m_lastSureRows.push_back(last.number(0).value_or(0.0));
            }
        }
        ++i;
    }
}

void SessionWriter::write(const SessionUpdate& update) {
    Database& database = *m_database;
    const auto store = [&] {
        takeBackFailedWrite();
        Statement blocks = database.prepare("INSERT INTO blocks VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)");
        for (const SampleBlock& block : update.blocks) {
            blocks.run(nameInSession(block.stream), symbolOf(block.unit), block.start.count(), block.rate.count(),
                       std::as_bytes(std::span(block.values)), keyOf(block.place), static_cast<double>(block.site));
        }
        for (const SessionGap& gap : update.gaps) {
            database.prepare("INSERT INTO gaps VALUES (?, ?, ?, ?, ?)")
                .run(nameInSession(gap.stream), gap.span.start.count(), gap.span.end.count(), keyOf(gap.place),
                     static_cast<double>(gap.site));
        }
        for (const TreadmillSetting& setting : update.treadmill) {
            database.prepare("INSERT INTO treadmill VALUES (?, ?, ?)")
                .run(setting.time.count(), setting.kmh, setting.inclinePercent);
        }
        if (update.metadata) {
            storeMetadata(database, *update.metadata);
        }
    };
    writingTo(m_path, [&] { database.transact(store); });
    m_lastSureRows.clear();
}

void correctSession(const std::filesystem::path& path, Recording metadata, const std::string& knownText) {
    bool isAsKnown = true;
    writingTo(path, [&] {
        checkSessionFormat(InputFile(path).read(0, 100));
        Database database(path, Database::Access::Write);
        database.execute(durability);
        database.transact([&] {
            bringUpToDate(database);
            isAsKnown = documentIn(database, "annotations") == knownText;
            if (!isAsKnown) {
                return;
            }
            Statement first = database.prepare("SELECT min(start_s) FROM blocks");
            while (first.nextRow()) {
                metadata.shiftBy(Seconds(first.number(0).value_or(0.0)));
            }
            storeCorrectable(database, metadata);
            database.prepare("INSERT OR REPLACE INTO documents VALUES ('annotations', ?)").run(metadata.annotationText);
        });
    });
    if (!isAsKnown) {
        throw ChangedMeanwhile();
    }
}

} // namespace ecgait
