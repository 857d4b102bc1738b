#include "core/files/session/session_reader.h"

#include "core/files/channels.h"
#include "core/files/companions.h"
#include "core/files/session/loose_blocks.h"
#include "core/files/session/session_file.h"
#include "core/files/session/session_metadata.h"
#include "core/files/session/session_remarks.h"
#include "core/files/tracks.h"
#include "core/signal/segment_joiner.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <tuple>
#include <utility>

namespace ecgait {
namespace {

SampleBlock blockOf(const StoredBlock& stored) {
    const Stream stream =
        stored.stream == "ecg" ? Stream::Ecg : (stored.stream == "pressure" ? Stream::Pressure : Stream::Acceleration);
    const Unit unit =
        stream == Stream::Ecg && stored.unit == symbolOf(Unit::Millivolts) ? Unit::Millivolts : Unit::Counts;
    const std::optional<Place> place = placeOfStoredKey(stored.place);
    const bool hasItsPlace =
        place && (stream == Stream::Acceleration || (stream == Stream::Ecg) == (place == Place::Chest));
    SampleBlock block{
        stream, stream == Stream::Acceleration ? Unit::G : unit, Seconds(stored.start), Hertz(stored.rate), {}};
    const std::string_view bytes = stored.samples;
    const bool hasWholeSamples = !bytes.empty() && bytes.size() % (sizeof(float) * block.channels()) == 0;
    const bool hasTime = std::abs(stored.start) < limits::largestValue;
    const bool hasSite = stored.site >= 0.0 && stored.site < mostSites;
    if (!hasWholeSamples || !hasTime || stored.stream != nameInSession(stream) || !hasItsPlace || !hasSite) {
        throw Error("a block of samples is malformed");
    }
    block.place = *place;
    block.site = stream == Stream::Pressure ? static_cast<std::uint8_t>(stored.site) : 0;
    checkRate(block.rate);
    block.values.resize(bytes.size() / sizeof(float));
    std::memcpy(block.values.data(), bytes.data(), bytes.size());
    if (!std::ranges::all_of(block.values, [](float value) { return std::abs(value) < limits::largestValue; })) {
        throw Error("a block holds samples that are no numbers");
    }
    return block;
}

using SignalKey = std::tuple<Place, Stream, std::uint8_t>; // and the site
struct Joiners {
    void join(const SampleBlock& block) {
        bySignal.try_emplace({block.place, block.stream, block.site}, options->mostHeldFrom(block.place))
            .first->second.append(block);
    }

    const ReadOptions* options;
    std::map<SignalKey, SegmentJoiner> bySignal;
};

/// A recorder cannot write while a query runs. So each fetches only a little, and all else is done between them.
void readBlocks(Database& database, Joiners& joiners) {
    constexpr std::size_t mostBytesAtOnce = 1U << 18U;
    Statement row = database.prepare(
        fmt::format("SELECT id, stream, unit, start_s, rate_hz, samples, {} FROM blocks WHERE id > ? ORDER BY id",
                    formatOfSession(database) >= 2 ? "place, site" : "'chest', 0")
            .c_str());
    std::vector<SampleBlock> fetched;
    const auto joinFetched = [&] {
        row.reset();
        for (const SampleBlock& block : std::exchange(fetched, {})) {
            joiners.join(block);
        }
    };
    for (double last = -1.0, before = -2.0; last > before; joinFetched()) {
        row.bindAll(before = last);
        for (std::size_t bytes = 0; bytes < mostBytesAtOnce && row.nextRow(); bytes += row.bytes(5).size()) {
            fetched.push_back(
                blockOf({row.bytes(1), row.bytes(2), row.number(3).value_or(NAN), row.number(4).value_or(0.0),
                         row.bytes(5), row.bytes(6), row.number(7).value_or(0.0)}));
            last = row.number(0).value_or(last);
        }
    }
}

/// Takes what the pages still hold, if that is more than SQLite found.
void addLooseBlocks(InputFile& file, const ReadOptions& options, std::map<SignalKey, Signal>& signals) {
    Joiners joiners{&options};
    forEachLooseBlock(file, [&](const StoredBlock& stored) {
        try {
            joiners.join(blockOf(stored));
        } catch (const StoreError&) {
            throw;
        } catch (const Error&) {
            return; // it becomes a gap
        }
    });
    for (auto& [key, joiner] : joiners.bySignal) {
        if (Signal found = joiner.take(); sampleCount(found) > sampleCount(signals[key])) {
            signals[key] = std::move(found);
        }
    }
}

/// The legs have their names already. One that never sent a sample is left out.
void addStoredSignals(std::map<SignalKey, Signal> signals, Recording& recording) {
    std::map<Place, LegSensor> named = std::exchange(recording.legs, {});
    for (auto& entry : signals) {
        const auto [place, stream, site] = entry.first;
        const LegSensor& sensor = named[place];
        const std::string name = site < sensor.pressure.size() ? sensor.pressure[site].name : "";
        addSignal(recording, {stream, place, {}, name.empty() ? std::to_string(site + 1) : name},
                  std::move(entry.second), sensor.origin.empty() ? "the session" : sensor.origin);
    }
}

Recording readWith(InputFile& file, const ReadOptions& options, Database::Access access) {
    Database database(file.path(), access);
    Recording recording{.format = std::string(sessionFormatName)};
    const auto attempt = [&](std::string_view what, auto read) {
        try {
            read();
            return true;
        } catch (const StoreError&) {
            throw;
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
    Joiners joiners{&options};
    const bool isWhole = attempt("samples", [&] { readBlocks(database, joiners); });
    std::map<SignalKey, Signal> signals;
    for (auto& [key, joiner] : joiners.bySignal) {
        signals[key] = joiner.take();
    }
    if (!isWhole) {
        addLooseBlocks(file, options, signals);
    }
    addStoredSignals(std::move(signals), recording);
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
        recording = readWith(file, options, hasJournal ? Database::Access::Write : Database::Access::Read);
    } catch (const StoreError&) {
        throw;
    } catch (const Error&) {
        recording = readWith(file, options, Database::Access::Salvage);
    }
    if (tracksOf(recording).empty() && recording.notes.empty()) {
        throw Error("the session holds no samples: it ended before the first arrived");
    }
    if (options.rate || options.ecgColumn > noSuchColumn || options.ecgChannel || options.ecgUnit ||
        !options.legColumns.empty() || !options.pressureColumns.empty()) {
        recording.notes.emplace_back("the options for reading were ignored: a session tells all that itself");
    }
    recording = startingAtZero(std::move(recording));
    std::ranges::move(remarksOnSession(recording), std::back_inserter(recording.notes));
    // A trial is stored when it starts, as discarded and with its planned end.
    for (Trial& trial : recording.trials) {
        trial.span.end = trial.isDiscarded ? std::max(trial.span.start, std::min(trial.span.end, recording.duration()))
                                           : trial.span.end;
    }
    return recording;
}

} // namespace ecgait
