#include "core/files/session/session_reader.h"

#include "core/files/channels.h"
#include "core/files/companions.h"
#include "core/files/session/loose_blocks.h"
#include "core/files/session/session_file.h"
#include "core/signal/segment_joiner.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>

namespace ecgait {
namespace {

Seconds timeIn(const Statement& row, int column) { return Seconds(row.number(column).value_or(0.0)); }

void readMetadata(Database& database, Recording& recording) {
    StartTime start{0.0, 0};
    for (Statement row = database.prepare("SELECT key, value FROM info"); row.nextRow();) {
        const std::string key = row.text(0);
        if (key == "start_utc_s") {
            start.seconds = row.number(1).value_or(0.0);
        } else if (key == "utc_offset_s") {
            start.zoneOffset = static_cast<int>(std::clamp(row.number(1).value_or(0.0), -86400.0, 86400.0));
        } else if (key == "simulated") {
            recording.isSimulated = row.number(1) == 1.0;
        } else {
            recording.details[key] = row.text(1);
        }
    }
    recording.start = start.seconds > 0.0 ? std::optional(start) : std::nullopt;
    for (Statement row = database.prepare("SELECT key, value FROM settings"); row.nextRow();) {
        recording.settings[row.text(0)] = row.number(1).value_or(NAN);
    }
    for (Statement row =
             database.prepare("SELECT code, age_years, sex, mass_kg, height_cm, chest_cm, notes FROM subject");
         row.nextRow();) {
        recording.subject = {row.text(0),   row.number(1), row.text(2), row.number(3),
                             row.number(4), row.number(5), row.text(6)};
    }
    for (Statement row = database.prepare("SELECT start_s, end_s, name, speed_kmh, incline_percent, tightness_percent, "
                                          "activity, counted_steps, discarded FROM trials ORDER BY rowid");
         row.nextRow();) {
        recording.trials.push_back({{timeIn(row, 0), timeIn(row, 1)},
                                    row.text(2),
                                    row.number(3),
                                    row.number(4),
                                    row.number(5),
                                    row.text(6),
                                    row.number(7),
                                    row.number(8) == 1.0});
    }
    for (Statement row = database.prepare("SELECT time_s, duration_s, text FROM markers ORDER BY time_s, rowid");
         row.nextRow();) {
        recording.markers.push_back({timeIn(row, 0), timeIn(row, 1), row.text(2)});
    }
    for (Statement row = database.prepare("SELECT time_s, speed_kmh, incline_percent FROM treadmill ORDER BY rowid");
         row.nextRow();) {
        recording.treadmill.push_back({timeIn(row, 0), row.number(1).value_or(0.0), row.number(2)});
    }
}

SampleBlock blockOf(const StoredBlock& stored) {
    const bool isEcg = stored.stream == "ecg";
    const Unit ecgUnit = stored.unit == symbolOf(Unit::Millivolts) ? Unit::Millivolts : Unit::Counts;
    SampleBlock block{isEcg ? Stream::Ecg : Stream::Acceleration,
                      isEcg ? ecgUnit : Unit::G,
                      Seconds(stored.start),
                      Hertz(stored.rate),
                      {}};
    const std::string_view bytes = stored.samples;
    if (bytes.empty() || bytes.size() % (sizeof(float) * block.channels()) != 0 ||
        !(std::abs(stored.start) < limits::largestValue) || (!isEcg && stored.stream != "acceleration")) {
        throw Error("a block of samples is malformed");
    }
    checkRate(block.rate);
    block.values.resize(bytes.size() / sizeof(float));
    std::memcpy(block.values.data(), bytes.data(), bytes.size());
    if (!std::ranges::all_of(block.values, [](float value) { return std::abs(value) < limits::largestValue; })) {
        throw Error("a block holds samples that are no numbers");
    }
    return block;
}

/// A few at a time: a recorder cannot write while a query runs.
void readBlocks(Database& database, SegmentJoiner& ecg, SegmentJoiner& acceleration) {
    for (double last = -1.0, before = -2.0; last > before;) {
        before = last;
        Statement row = database.prepare(fmt::format("SELECT id, stream, unit, start_s, rate_hz, samples FROM blocks "
                                                     "WHERE id > {:.0f} ORDER BY id LIMIT 4000",
                                                     last)
                                             .c_str());
        while (row.nextRow()) {
            const SampleBlock block = blockOf(
                {row.bytes(1), row.bytes(2), row.number(3).value_or(NAN), row.number(4).value_or(0.0), row.bytes(5)});
            (block.stream == Stream::Ecg ? ecg : acceleration).append(block);
            last = row.number(0).value_or(last);
        }
    }
}

/// Takes what the pages still hold, if that is more than SQLite found.
void addLooseBlocks(InputFile& file, Recording& recording) {
    SegmentJoiner ecg;
    SegmentJoiner acceleration;
    forEachLooseBlock(file, [&](const StoredBlock& stored) {
        try {
            const SampleBlock block = blockOf(stored);
            (block.stream == Stream::Ecg ? ecg : acceleration).append(block);
        } catch (const Error&) {
            return; // it becomes a gap
        }
    });
    for (const auto& [joiner, signal] :
         {std::pair(&ecg, &recording.ecg), std::pair(&acceleration, &recording.acceleration)}) {
        if (Signal found = joiner->take(); sampleCount(found) > sampleCount(*signal)) {
            *signal = std::move(found);
        }
    }
}

Recording readWith(InputFile& file, Database::Access access) {
    Database database(file.path(), access);
    Recording recording{
        .format = std::string(sessionFormatName), .ecgOrigin = "the session", .accelerationOrigin = "the session"};
    SegmentJoiner ecg;
    SegmentJoiner acceleration;
    const auto attempt = [&](std::string_view what, auto read) {
        try {
            read();
            return true;
        } catch (const Error& error) {
            if (access != Database::Access::Salvage) {
                throw;
            }
            recording.notes.push_back(
                fmt::format("the file is damaged ({}), so some of its {} are lost", error.what(), what));
            return false;
        }
    };
    attempt("details", [&] { readMetadata(database, recording); });
    const bool isWhole = attempt("samples", [&] { readBlocks(database, ecg, acceleration); });
    recording.ecg = ecg.take();
    recording.acceleration = acceleration.take();
    if (!isWhole) {
        addLooseBlocks(file, recording);
    }
    return recording;
}

} // namespace

std::vector<std::string> companionsOfSession(InputFile& file) { return {file.name() + "-journal"}; }

Recording readSession(InputFile& file, const ReadOptions& options) {
    checkSessionFormat(file.read(0, 100));
    if (!file.isOnDisk()) {
        throw Error("a session cannot be read inside an archive; unpack it first");
    }
    // A journal beside the file means a write that was cut short. Only a writer can undo it.
    std::error_code ignored;
    const bool hasJournal = std::filesystem::exists(file.path().string() + "-journal", ignored);
    Recording recording;
    try {
        recording = readWith(file, hasJournal ? Database::Access::Write : Database::Access::Read);
    } catch (const Error&) {
        recording = readWith(file, Database::Access::Salvage);
    }
    if (recording.ecg.empty() && recording.acceleration.empty() && recording.notes.empty()) {
        throw Error("the session holds no samples: it ended before the first arrived");
    }
    if (options.rate || options.ecgColumn > noSuchColumn || options.ecgChannel || options.ecgUnit) {
        recording.notes.emplace_back("the options for reading were ignored: a session tells all that itself");
    }
    recording = startingAtZero(std::move(recording));
    // A trial is stored when it starts, as discarded and with its planned end.
    for (Trial& trial : recording.trials) {
        trial.span.end = trial.isDiscarded ? std::max(trial.span.start, std::min(trial.span.end, recording.duration()))
                                           : trial.span.end;
    }
    return recording;
}

} // namespace ecgait
