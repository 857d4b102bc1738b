#include "core/training/labels.h"

#include "core/files/containers/users_table.h"
#include "core/files/open_recording.h"
#include "core/files/text/named_rows.h"
#include "core/signal/error.h"
#include "core/signal/text.h"

#include <fmt/core.h>

namespace ecgait {
namespace {

void addLabel(TimeSpan span, std::string_view text, Labels& labels) {
    const std::string name = lowered(trimmed(text));
    if (const std::optional<Activity> activity = activityNamed(name)) {
        labels.activities.push_back({span, *activity});
    } else if (holds(name, "_to_")) {
        labels.transitions.push_back(span);
    } else if (name == "upstairs" || name == "downstairs") {
        ++labels.stairs;
    } else {
        throw Error(
            fmt::format("the label \"{}\" is not lying, sitting, standing, walking or running", printable(text)));
    }
}

} // namespace

Labels labelsIn(const std::filesystem::path& path) {
    const std::string text = readUsersTable(path, "label");
    // The second pair of names is that of ecgait's own export of activities.
    const auto [start, end] = namesColumn(text, "start_s") && namesColumn(text, "end_s") ? std::pair("start_s", "end_s")
                                                                                         : std::pair("from_s", "to_s");
    Labels labels;
    double latest = 0.0;
    for (const NamedRow& row : readNamedRows(text, {start, end, "label"}, {}, OtherColumns::Ignored)) {
        const std::optional<double> from = row.number(start, 0.0, limits::longestRecording.count());
        const std::optional<double> to = row.number(end, 0.0, limits::longestRecording.count());
        if (!from || !to || *to <= *from || *from < latest) {
            throw Error(fmt::format("line {} needs a start and a later end, after those of the line before", row.line));
        }
        latest = *to;
        addLabel({Seconds(*from), Seconds(*to)}, row.text("label"), labels);
    }
    return labels;
}

Labels labelsOf(const Recording& recording) {
    Labels labels;
    for (const Trial& trial : recording.trials) {
        if (!trial.activity.empty() && !trial.isDiscarded) {
            addLabel(trial.span, trial.activity, labels);
        }
    }
    if (labels.activities.empty()) {
        throw Error("no trial names an activity; record with the protocol \"activity\"");
    }
    return labels;
}

} // namespace ecgait
