#include "app/cli/motion.h"

#include "app/cli/legs.h"
#include "app/common/arguments.h"
#include "core/motion/gait.h"

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include <set>

namespace ecgait::cli {
namespace {

void addCleanOptions(CLI::App& analyse, CleanSettings& clean) {
    const auto addFilter = [&analyse](const char* name, const char* help, Hertz lowest, Hertz highest,
                                      std::optional<Hertz>& cutoff) {
        return addNumber(analyse, name, "HZ", help, {lowest.count(), highest.count()},
                         [&cutoff](double hz) { cutoff = Hertz(hz); });
    };
    for (CLI::Option* option :
         {analyse.add_flag_callback(
              "--keep-baseline", [&clean] { clean.removeBaseline = false; }, "Leave the drift in"),
          analyse.add_flag_callback(
              "--keep-noise", [&clean] { clean.denoise = false; }, "No wavelet denoising"),
          addFilter("--high-pass", "Add a high-pass filter", CleanSettings::lowestHighPass,
                    CleanSettings::highestHighPass, clean.highPass),
          addFilter("--low-pass", "Add a low-pass filter", CleanSettings::lowestLowPass, CleanSettings::highestLowPass,
                    clean.lowPass),
          addEither(analyse, "--mains", "HZ", "Add a notch at 50 or 60 Hz", {"50", "60"},
                    [&clean](const std::string& hz) { clean.mains = Hertz(*toNumber(hz)); })}) {
        option->group("The clean ECG")->needs("--write-clean-ecg");
    }
}

} // namespace

void addMotionSettings(CLI::App& command, Options& options) {
    const auto setThresholds = [&options](const std::string& name) {
        options.impactThresholds = name == "published" ? ImpactThresholds::Published : ImpactThresholds::Estimated;
    };
    addEither(command, "--impact-thresholds", "NAME", "estimated, published [estimated]", {"estimated", "published"},
              setThresholds);
    command.add_option("--activity-model", options.activityModel, "A model from train-activity [the shipped one]")
        ->type_name("FILE");
}

void addMotionOutputs(CLI::App& analyse, Options& options) {
    const std::string group = "Files to write";
    for (const Output& kind : allOutputs()) {
        if (kind.group == Output::Group::Motion) {
            addText(analyse, fmt::format("--write-{}", kind.key), fmt::format("OUT.{}", kind.extension),
                    std::string(kind.title),
                    [&options, &kind](const std::string& path) { options.motionOutputs[&kind] = path; })
                ->group(group);
        }
    }
    analyse.add_flag("--force", options.force, "Replace files even if they hold something else")->group(group);
    addCleanOptions(analyse, options.clean);
}

void checkMotionOutputs(const Options& options) {
    const std::vector<std::filesystem::path> inputs = options.inputs();
    std::set<std::filesystem::path> taken;
    for (const auto& [kind, output] : options.motionOutputs) {
        kind->check(output, inputs, options.force);
        if (std::error_code ignored;
            !taken.insert(weakly_canonical(std::filesystem::absolute(output, ignored), ignored)).second) {
            throw Error(printable(output) + ": two outputs cannot share one file");
        }
    }
}

void printMotion(const RecordingAnalysis& analysis, TimeSpan span) {
    const Motion& motion = *analysis.motion();
    const PerActivity<Seconds> totals = totalsOf(joinedWithin(motion.activity, span));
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
    const std::vector<Gait> trials = analysis.gaitTable(span);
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
