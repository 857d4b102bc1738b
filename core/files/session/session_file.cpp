#include "core/files/session/session_file.h"

#include "core/files/input_file.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <bit>
#include <cerrno>

namespace ecgait {
namespace {

static_assert(std::endian::native == std::endian::little, "the samples are stored as they lie in memory");

// A rollback journal keeps all that is finished in the one file. A write-ahead log would not.
constexpr const char* durability =
    "PRAGMA journal_mode = DELETE; PRAGMA synchronous = EXTRA; PRAGMA secure_delete = ON";

constexpr const char* schema = R"(
    PRAGMA application_id = 0x45434754;
    PRAGMA user_version = 1;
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

std::string_view nameOfStream(Stream stream) { return stream == Stream::Ecg ? "ecg" : "acceleration"; }

void storeCorrectable(Database& database, const Recording& metadata) {
    database.execute("DELETE FROM subject; DELETE FROM trials; DELETE FROM markers");
    const Subject& subject = metadata.subject;
    database.prepare("INSERT INTO subject VALUES (?, ?, ?, ?, ?, ?, ?)")
        .run(subject.code, subject.ageYears, subject.sex, subject.massKg, subject.heightCm, subject.chestCm,
             subject.notes);
    Statement trials = database.prepare("INSERT INTO trials VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)");
    for (const Trial& trial : metadata.trials) {
        trials.run(trial.span.start.count(), trial.span.end.count(), trial.name, trial.speedKmh, trial.inclinePercent,
                   trial.tightnessPercent, trial.activity, trial.countedSteps, trial.isDiscarded ? 1.0 : 0.0);
    }
    Statement markers = database.prepare("INSERT INTO markers VALUES (?, ?, ?)");
    for (const Marker& marker : metadata.markers) {
        markers.run(marker.time.count(), marker.duration.count(), marker.text);
    }
}

void storeMetadata(Database& database, const Recording& metadata) {
    storeCorrectable(database, metadata);
    Statement info = database.prepare("INSERT OR REPLACE INTO info VALUES (?, ?)");
    for (const auto& [key, value] : metadata.details) {
        info.run(key, value);
    }
    info.run("simulated", metadata.isSimulated ? 1.0 : 0.0);
    if (metadata.start) {
        info.run("start_utc_s", metadata.start->seconds);
        info.run("utc_offset_s", static_cast<double>(metadata.start->zoneOffset.value_or(0)));
    }
    Statement settings = database.prepare("INSERT OR REPLACE INTO settings VALUES (?, ?)");
    for (const auto& [key, value] : metadata.settings) {
        settings.run(key, value);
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
    std::FILE* file = std::fopen(path.string().c_str(), "wbx");
    if (file == nullptr) {
        throw Error(errno == EEXIST ? "it exists already, and a recording never replaces a file"
                                    : lowered(std::generic_category().message(errno)));
    }
    static_cast<void>(std::fclose(file));
}

} // namespace

bool looksLikeSession(std::string_view start) { return start.starts_with("SQLite format 3"); }

void checkSessionFormat(std::string_view start) {
    if (start.size() < 100 || !looksLikeSession(start) || start.substr(68, 4) != "ECGT") {
        throw Error(start.size() < 100 ? "the session is cut off inside its header"
                                       : "this is an SQLite database, but no ecgait session");
    }
    std::uint32_t format = 0;
    for (const char byte : start.substr(60, 4)) {
        format = format << 8U | static_cast<unsigned char>(byte);
    }
    if (format > sessionFormat) {
        throw Error(fmt::format("this session has format {}, from a newer ecgait; this version reads up to format {}",
                                format, sessionFormat));
    }
}

SessionWriter::SessionWriter(std::filesystem::path path, SessionWriter* earlier) : m_path(std::move(path)) {
    writingTo(m_path, [&] { createEmpty(m_path); });
    try {
        writingTo(m_path, [&] {
            m_database.emplace(m_path, Database::Access::Write);
            m_database->execute(durability);
            // Another program's open query holds up a commit. Samples must not wait for it in memory.
            m_database->execute("PRAGMA busy_timeout = 500");
            try {
                if (earlier != nullptr) {
                    earlier->m_database->copyTo(*m_database);
                    m_isCopy = true;
                }
            } catch (const Error&) {
                m_isCopy = false; // the earlier part stays on its own disk
            }
            if (!m_isCopy) {
                m_database->transact([&] { m_database->execute(schema); });
            }
        });
    } catch (const Error&) {
        std::error_code ignored;
        std::filesystem::remove(m_path, ignored);
        throw;
    }
}

void SessionWriter::write(const SessionUpdate& update) {
    Database& database = *m_database;
    const auto store = [&] {
        Statement blocks =
            database.prepare("INSERT INTO blocks (stream, unit, start_s, rate_hz, samples) VALUES (?, ?, ?, ?, ?)");
        for (const SampleBlock& block : update.blocks) {
            blocks.run(nameOfStream(block.stream), symbolOf(block.unit), block.start.count(), block.rate.count(),
                       std::as_bytes(std::span(block.values)));
        }
        for (const auto& [stream, gap] : update.gaps) {
            database.prepare("INSERT INTO gaps VALUES (?, ?, ?)")
                .run(nameOfStream(stream), gap.start.count(), gap.end.count());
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
}

void correctSession(const std::filesystem::path& path, Recording metadata) {
    writingTo(path, [&] {
        checkSessionFormat(InputFile(path).read(0, 100));
        Database database(path, Database::Access::Write);
        database.execute(durability);
        database.transact([&] {
            Statement first = database.prepare("SELECT min(start_s) FROM blocks");
            while (first.nextRow()) {
                metadata.shiftBy(Seconds(first.number(0).value_or(0.0)));
            }
            storeCorrectable(database, metadata);
        });
    });
}

} // namespace ecgait
