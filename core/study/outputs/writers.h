#pragma once
// The outputs that have files of their own. Each throws `Error` if the recording lacks what it takes.
#include "core/files/output_file.h"
#include "core/study/outputs/outputs.h"

namespace ecgait {

constexpr std::string_view ratioHeading = "time_s,ratio,imf,branch,";
/// The history of IMF 6 and 7, in a row for every two seconds.
void writeRatioHistory(const OutputSource& source, OutputFile& file);

void writeContacts(const OutputSource& source, OutputFile& file);
void writePhases(const OutputSource& source, OutputFile& file);
void writeAngles(const OutputSource& source, OutputFile& file);

} // namespace ecgait
