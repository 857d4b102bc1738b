#pragma once
#include "core/sources/belts/belt_options.h"

namespace CLI {
class App;
} // namespace CLI

namespace ecgait {

/// What a `ble:` or `serial:` source takes. Call it after `addReadOptions`, whose `--rate` it shares.
void addBeltOptions(CLI::App& command, BeltOptions& belt);
/// What a user asks of Lab Streaming Layer. It is never remembered.
struct LslChoices {
    bool publishes = false;
    std::string markers;
};

void addLslOptions(CLI::App& command, LslChoices& lsl);
/// The part of the belts' options that also bears on a scan.
void addScanOptions(CLI::App& command, BeltOptions& belt);
/// Throws `Error` for options that do not go with the source, or with each other.
void checkBeltOptions(const SourceAddress& source, const BeltOptions& belt);

} // namespace ecgait
