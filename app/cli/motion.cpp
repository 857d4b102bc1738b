#include "app/cli/motion.h"

#include "app/cli/legs.h"
#include "app/common/arguments.h"
#include "core/motion/gait.h"

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include <set>

namespace ecgait::cli {
namespace {

Json gaitAsJson(const Gait& gait) {
    Json row = spanToJson(gait.span);
    row["trial"] = gait.name.empty() ? Json() : Json(printable(gait.name));
    for (const GaitColumn& column : gaitColumns()) {
        row[std::string(column.key)] = roundedTo(column.decimals, gait.*column.value);
    }
    return row;
}

Json impactsAsJson(const std::vector<Impact>& impacts) {
    return {{"times_s", listOf(impacts, [](const Impact& impact) { return timeToJson(impact.main.time); })},
            {"heights_g", listOf(impacts, [](const Impact& impact) { return roundedTo(3, impact.main.value); })}};
}

void addCleanOptions(CLI::App& analyse, CleanSettings& clean) {
    const auto addFilter = [&analyse](const char* name, const char* help, Hertz lowest, Hertz highest,
                                      std::optional<Hertz>& cutoff) {
        return addNumber(analyse, name, help, {lowest.count(), highest.count()},
                         [&cutoff](double hz) { cutoff = Hertz(hz); });
    };
    const auto setMains = [&clean](const std::string& hz) {
        if (hz != "50" && hz != "60") {
            throw Error(fmt::format("--mains must be 50 or 60, not \"{}\"", printable(hz)));
        }
        clean.mains = Hertz(*toNumber(hz));
    };
    for (CLI::Option* option :
         {analyse.add_flag_callback(
              "--keep-baseline", [&clean] { clean.removeBaseline = false; }, "Leave the drift in"),
          analyse.add_flag_callback(
              "--keep-noise", [&clean] { clean.denoise = false; }, "No wavelet denoising"),
          addFilter("--high-pass", "Add a high-pass filter", CleanSettings::lowestHighPass,
                    CleanSettings::highestHighPass, clean.highPass)
              ->type_name("HZ"),
          addFilter("--low-pass", "Add a low-pass filter", CleanSettings::lowestLowPass, CleanSettings::highestLowPass,
                    clean.lowPass)
              ->type_name("HZ"),
          analyse.add_option_function<std::string>("--mains", setMains, "Add a notch at 50 or 60 Hz")
              ->type_name("HZ")}) {
        option->group("The clean ECG")->needs("--write-clean-ecg");
    }
}

} // namespace

void addMotionOptions(CLI::App& analyse, Options& options) {
    const auto setThresholds = [&options](const std::string& name) {
        if (name != "estimated" && name != "published") {
            throw Error(fmt::format("--impact-thresholds must be estimated or published, not \"{}\"", printable(name)));
        }
        options.impactThresholds = name == "published" ? ImpactThresholds::Published : ImpactThresholds::Estimated;
    };
    analyse.add_option_function<std::string>("--impact-thresholds", setThresholds, "estimated, published [estimated]")
        ->type_name("NAME");
    analyse.add_option("--activity-model", options.activityModel, "A model from train-activity [the shipped one]")
        ->type_name("FILE");
    const auto setReference = [&options](const std::string& name) {
        if (name != "accelerometer" && name != "feet") {
            throw Error(fmt::format("--reference must be accelerometer or feet, not \"{}\"", printable(name)));
        }
        options.request.reference = name == "feet" ? StepReference::Feet : StepReference::Accelerometer;
    };
    analyse
        .add_option_function<std::string>(
            "--reference", setReference,
            "What the ECG's count is judged against: accelerometer, feet [accelerometer; without one, feet]")
        ->type_name("NAME");
    for (const Output& kind : allOutputs()) {
        if (kind.group != Output::Group::Motion) {
            continue;
        }
        analyse
            .add_option_function<std::string>(
                fmt::format("--write-{}", kind.key),
                [&options, &kind](const std::string& path) { options.motionOutputs[&kind] = path; },
                std::string(kind.title))
            ->type_name(fmt::format("OUT.{}", kind.extension))
            ->group("Files to write");
    }
    analyse.add_flag("--force", options.force, "Replace files even if they hold something else")
        ->group("Files to write");
    addCleanOptions(analyse, options.clean);
}

void checkMotionOutputs(const Options& options) {
    std::vector<std::filesystem::path> inputs = options.inputs();
    inputs.emplace_back(options.activityModel);
    std::set<std::filesystem::path> taken;
    for (const auto& [kind, output] : options.motionOutputs) {
        kind->check(output, inputs, options.force);
        if (std::error_code ignored;
            !taken.insert(weakly_canonical(std::filesystem::absolute(output, ignored), ignored)).second) {
            throw Error(printable(output) + ": two outputs cannot share one file");
        }
    }
}

Json motionAsJson(const Motion& motion, const Recording& recording, TimeSpan span) {
    Json json;
    json["activity"] = listOf(motion.activity, [](const ActivitySpan& each) {
        Json row = spanToJson(each.span);
        row["label"] = nameOf(each.activity);
        return row;
    });
    const PerActivity<Seconds> totals = totalsOf(motion.activity);
    const Activity firstKnown = !recording.acceleration.empty()              ? Activity::Lying
                                : !motion.legs.calibration.mountings.empty() ? Activity::Sitting
                                                                             : Activity::Walking;
    for (const Activity activity : allActivities) {
        json["activity_totals_s"][std::string(nameOf(activity))] =
            activity >= firstKnown ? timeToJson(totals[activity]) : Json();
    }
    json["impacts"] = recording.acceleration.empty() ? Json() : impactsAsJson(motion.impacts);
    const std::vector<Gait> trials = gaitTable(motion, recording, span);
    json["gait"] = listOf(trials, gaitAsJson);
    json["legs"] = recording.legs.empty() ? Json() : legsAsJson(motion.legs, span, trials);
    return json;
}

void printMotion(const Motion& motion, const Recording& recording, TimeSpan span) {
    const PerActivity<Seconds> totals = totalsOf(motion.activity);
    std::string spent;
    for (const Activity activity : allActivities) {
        if (totals[activity] > Seconds{}) {
            spent += fmt::format("{}{} {:.1f} min", spent.empty() ? "" : ", ", nameOf(activity),
                                 totals[activity].count() / 60.0);
        }
    }
    if (!spent.empty()) {
        printRow("Activity", spent);
    }
    const std::vector<Gait> trials = gaitTable(motion, recording, span);
    printLegs(motion.legs, span, trials);
    for (const Gait& gait : trials) {
        if (!gait.cadence && gait.name.empty()) {
            continue;
        }
        fmt::print("\n");
        printRow("Gait", fmt::format("{}{}{:g} to {:g} s", printable(gait.name), gait.name.empty() ? "" : ", ",
                                     gait.span.start.count(), gait.span.end.count()));
        for (const GaitColumn& column : gaitColumns()) {
            if (const std::optional<double> value = gait.*column.value) {
                printRow(fmt::format("  {}", column.title),
                         fmt::format("{:.{}f} {}", *value, column.decimals, column.unit));
            }
        }
    }
}

} // namespace ecgait::cli
