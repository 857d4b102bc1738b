#include "app/common/remedies.h"

#include <algorithm>
#include <array>

namespace ecgait {
namespace {

struct Wording {
    Remedy remedy;
    std::string_view terminal;
    std::string_view window; ///< empty where the cause says enough, or the window asks by itself
};

constexpr auto wordings = std::to_array<Wording>({
    {Remedy::GiveRate, "; give it with --rate HZ"},
    {Remedy::ChangeRate, "; --rate sets another", "; \"Open with options\" sets another"},
    {Remedy::PickEcg, "; pick one with --ecg-channel LABEL or --ecg-column N"},
    {Remedy::PickOtherLead, "; --ecg-channel picks another", "; \"Open with options\" picks another"},
    {Remedy::PickThisChannel, " with --ecg-channel", " in \"Open with options\""},
    {Remedy::PickAxes, "; pick them with --acc-columns X,Y,Z"},
    {Remedy::PickPart, "; pick one with --part NAME", "; \"Open with options\" picks one"},
    {Remedy::AssignLegs, "; --leg-columns gives them a place", "; \"Open with options\" gives them a place"},
    {Remedy::GiveDateOrder, "; --date-order dmy or mdy settles it", "; \"Open with options\" settles it"},
    {Remedy::DescribeTable, "; correct that cell, or see --decimal and --column-formats",
     "; correct that cell, or see \"Open with options\""},
    {Remedy::GiveEcgUnit, "; --ecg-unit sets one", "; \"Open with options\" sets one"},
    {Remedy::GiveAccelerationUnit, "; give it with --acc-unit", "; give it in \"Open with options\""},
    {Remedy::ChangeAccelerationFile, "; --acc-file names another", "; \"Open with options\" names another"},
    {Remedy::DropAccelerationFile, "--acc-file"},
    {Remedy::AllowReplacing, ", or replace it with --force"},
    {Remedy::GiveLineRate, " (--rate)", " (\"Lines a second\")"},
    {Remedy::CorrectLineRate, "--rate"},
    {Remedy::GiveCountsPerG, " (--counts-per-g)", " (\"Counts per g\")"},
    {Remedy::GiveBridgeService, " (--bridge-service)", " (\"Service UUID\")"},
    {Remedy::ListBelts, "; \"ecgait-cli scan\" lists those nearby", "; \"ecgait-cli scan\" lists those nearby"},
    {Remedy::ListPorts, "; \"ecgait-cli scan\" lists the ports"},
    {Remedy::PairAgain, "; --pair-again removes the old pairing", "; \"Belt…\" offers to remove the old pairing"},
    {Remedy::GiveTreadmillUnits, " (--treadmill-units)", " (\"Treadmill units\")"},
});

Wording wordingOf(Remedy remedy) {
    const auto* const found = std::ranges::find(wordings, remedy, &Wording::remedy);
    return found == wordings.end() ? Wording() : *found;
}

} // namespace

std::string_view remedyInTerminal(Remedy remedy) { return wordingOf(remedy).terminal; }

std::string_view remedyInWindow(Remedy remedy) { return wordingOf(remedy).window; }

} // namespace ecgait
