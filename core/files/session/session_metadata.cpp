#include "core/files/session/session_metadata.h"

#include "core/files/tracks.h"

#include <algorithm>

#include <nlohmann/json.hpp>

namespace ecgait {
namespace {

Seconds timeIn(const Statement& row, int column) { return Seconds(row.number(column).value_or(0.0)); }

void readSensors(Database& database, Recording& recording) {
    for (Statement row = database.prepare("SELECT place, site, name FROM sensors"); row.nextRow();) {
        const Place place = placeOfStoredKey(row.bytes(0)).value_or(Place::Chest);
        const std::optional<double> site = row.number(1);
        if (place != Place::Chest && !site) {
            recording.legs[place].origin = row.text(2);
        } else if (place != Place::Chest && *site >= 0.0 && *site < mostSites) {
            std::vector<PressureChannel>& channels = recording.legs[place].pressure;
            channels.resize(std::max(channels.size(), static_cast<std::size_t>(*site) + 1));
            channels[static_cast<std::size_t>(*site)].name = row.text(2);
        }
    }
    for (Statement row = database.prepare("SELECT start_s, end_s FROM settling ORDER BY start_s"); row.nextRow();) {
        recording.settling.push_back({timeIn(row, 0), timeIn(row, 1)});
    }
}

void storeSensors(Database& database, const Recording& metadata) {
    database.execute("DELETE FROM sensors; DELETE FROM settling");
    Statement sensors = database.prepare("INSERT INTO sensors VALUES (?, ?, ?)");
    for (const auto& [place, sensor] : metadata.legs) {
        sensors.run(keyOf(place), std::optional<double>(), sensor.origin);
        for (std::size_t site = 0; site < sensor.pressure.size(); ++site) {
            sensors.run(keyOf(place), static_cast<double>(site), sensor.pressure[site].name);
        }
    }
    Statement settling = database.prepare("INSERT INTO settling VALUES (?, ?)");
    for (const TimeSpan& span : metadata.settling) {
        settling.run(span.start.count(), span.end.count());
    }
}

/// What the table of trials has no column for, by each trial's start.
void storeTrialDetails(Database& database, const std::vector<Trial>& trials) {
    nlohmann::json details = nlohmann::json::array();
    for (const Trial& trial : trials) {
        if (!trial.columns.empty() || !trial.discardReason.empty()) {
            details.push_back({{"start_s", trial.span.start.count()},
                               {"columns", trial.columns},
                               {"discard_reason", trial.discardReason}});
        }
    }
    database.prepare("INSERT OR REPLACE INTO documents VALUES ('trials', ?)")
        .run(details.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace));
}

void readTrialDetails(const std::string& text, Recording& recording) {
    try {
        for (const nlohmann::json& details : nlohmann::json::parse(text.empty() ? "[]" : text)) {
            for (Trial& trial : recording.trials) {
                if (trial.span.start.count() == details.at("start_s").get<double>()) {
                    details.at("columns").get_to(trial.columns);
                    details.at("discard_reason").get_to(trial.discardReason);
                }
            }
        }
    } catch (const nlohmann::json::exception&) {
        recording.notes.emplace_back("the trials' own columns are damaged, and were left out");
    }
}

} // namespace

std::optional<Place> placeOfStoredKey(std::string_view key) {
    const auto* leg = std::ranges::find_if(legPlaces, [key](Place place) { return keyOf(place) == key; });
    if (leg != legPlaces.end()) {
        return *leg;
    }
    return key == keyOf(Place::Chest) ? std::optional(Place::Chest) : std::nullopt;
}

int formatOfSession(Database& database) {
    double format = 0.0;
    for (Statement row = database.prepare("PRAGMA user_version"); row.nextRow();) {
        format = row.number(0).value_or(0.0);
    }
    return static_cast<int>(format);
}

std::string documentIn(Database& database, std::string_view name) {
    Statement row = database.prepare("SELECT text FROM documents WHERE name = ?");
    row.bindAll(name);
    return row.nextRow() ? row.text(0) : std::string();
}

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
    if (formatOfSession(database) >= 2) {
        readSensors(database, recording);
    }
    if (formatOfSession(database) >= 3) {
        for (Statement row = database.prepare("SELECT start_s, end_s, text FROM warnings ORDER BY rowid");
             row.nextRow();) {
            recording.warnings.push_back({timeIn(row, 0), timeIn(row, 1) - timeIn(row, 0), row.text(2)});
        }
        recording.protocolTable = documentIn(database, "protocol");
        readTrialDetails(documentIn(database, "trials"), recording);
        recording.annotationText = documentIn(database, "annotations");
    }
}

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
    storeSensors(database, metadata);
    storeTrialDetails(database, metadata.trials);
    database.execute("DELETE FROM warnings");
    Statement warnings = database.prepare("INSERT INTO warnings VALUES (?, ?, ?)");
    for (const Marker& warning : metadata.warnings) {
        warnings.run(warning.time.count(), (warning.time + warning.duration).count(), warning.text);
    }
    if (!metadata.protocolTable.empty()) {
        database.prepare("INSERT OR IGNORE INTO documents VALUES ('protocol', ?)").run(metadata.protocolTable);
    }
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

} // namespace ecgait
