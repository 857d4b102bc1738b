#pragma once
#include <cstdint>
#include <string>

namespace ecgait {

/// What a user can do about a problem. A flag or a field is a program's own, so each program supplies the words.
enum class Remedy : std::uint8_t {
    None,
    GiveRate,
    ChangeRate,
    PickEcg,
    PickOtherLead,
    PickThisChannel,
    PickAxes,
    PickPart,
    AssignLegs,
    GiveDateOrder,
    DescribeTable,
    GiveEcgUnit,
    GiveAccelerationUnit,
    ChangeAccelerationFile,
    DropAccelerationFile,
    AllowReplacing,
    GiveLineRate,
    CorrectLineRate,
    GiveCountsPerG,
    GiveBridgeService,
    ListBelts,
    ListPorts,
    PairAgain,
    GiveTreadmillUnits,
};

/// A program calls this once, before it starts any thread.
void setRemedyWording(std::string_view (*wording)(Remedy));
/// The program's words, with the punctuation that joins them to the cause; `otherwise` if it has none.
[[nodiscard]] std::string wordsFor(Remedy remedy, std::string_view otherwise = {});

} // namespace ecgait
