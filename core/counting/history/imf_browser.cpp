#include "core/counting/history/imf_browser.h"

#include "core/counting/published/imf_counter.h"

namespace ecgait {
namespace {

/// Beyond this, a screen has fewer pixels than an outline has points.
constexpr Seconds longestInDetail{300.0};

struct ShownPart {
    TimeSpan window;
    TimeSpan shown;
};

std::vector<ShownPart> partsOf(const std::vector<TimeSpan>& all, const std::vector<TimeSpan>& selected,
                               TimeSpan selection) {
    const TimeSpan taken = selected.empty() ? TimeSpan{Seconds::max(), Seconds::max()} : selection;
    std::vector<ShownPart> parts;
    parts.reserve(selected.size() + all.size() + 1);
    for (const TimeSpan& window : selected) {
        parts.push_back({window, window});
    }
    for (const TimeSpan& window : all) {
        for (const TimeSpan shown : {TimeSpan{window.start, std::min(window.end, taken.start)},
                                     TimeSpan{std::max(window.start, taken.end), window.end}}) {
            if (shown.end > shown.start) {
                parts.push_back({window, shown});
            }
        }
    }
    std::ranges::sort(parts, {}, [](const ShownPart& part) { return part.shown.start; });
    return parts;
}

ImfOutlines outlinesOf(ImfWindows& windows, std::span<const ShownPart> parts, bool inDetail,
                       const AnalysisSettings& settings) {
    ImfOutlines outlines;
    std::vector<Signal> imfs(static_cast<std::size_t>(settings.eemd.imfs) + 1);
    for (const ShownPart& part : parts) {
        const std::shared_ptr<const ImfDigest> digest = windows.knownDigest(part.window, settings);
        if (!digest) {
            continue;
        }
        const std::shared_ptr<const ImfWindow> whole = inDetail ? windows.knownWhole(part.window, settings) : nullptr;
        const std::vector<SampleBlock> blocks = whole ? blocksOf(*whole) : digest->outlines;
        for (std::size_t i = 0; i < std::min(imfs.size(), blocks.size()); ++i) {
            if (SampleBlock shown = blocks[i].slice(part.shown); !shown.values.empty()) {
                imfs[i].push_back(std::move(shown));
            }
        }
        const bool isSix = withThresholds(digest->selection, settings.thresholds).imf() == 6;
        std::ranges::copy_if(isSix ? digest->strides6 : digest->strides7,
                             std::back_inserter(isSix ? outlines.strides6 : outlines.strides7),
                             [&](Seconds time) { return part.shown.contains(time); });
    }
    for (Signal& imf : imfs) {
        outlines.traces.push_back(std::make_shared<Trace>(std::move(imf)));
    }
    return outlines;
}

std::shared_ptr<const ImfWindow> chosenAnew(const ImfWindow& found, const SelectionThresholds& thresholds,
                                            const std::shared_ptr<const ImfWindow>& before) {
    if (before && before->span == found.span && before->selection.thresholds == thresholds &&
        before->strides6 == found.strides6 && before->decomposition.imfs == found.decomposition.imfs) {
        return before;
    }
    auto window = std::make_shared<ImfWindow>(found);
    window->selection = withThresholds(window->selection, thresholds);
    return window;
}

} // namespace

ImfsInView lookAtImfs(ImfWindows& windows, const ImfViewport& viewport, std::optional<TimeSpan> selection,
                      const AnalysisSettings& settings, WorkerPool& pool,
                      const std::shared_ptr<const ImfWindow>& before, const std::stop_token& stop) {
    const std::vector<TimeSpan>& all = windows.within({Seconds{}, Seconds::max()}, stop);
    const std::vector<TimeSpan> selected = selection ? windows.within(*selection, stop) : std::vector<TimeSpan>();
    const std::vector<ShownPart> parts = partsOf(all, selected, selection.value_or(TimeSpan()));
    const Seconds middle = viewport.span.start + viewport.span.length() / 2.0;
    // With a margin, so that panning does not uncover a blank.
    const Seconds margin = std::min(viewport.span.length() / 2.0, imfWindowLength / 2.0);
    std::vector<ShownPart> seen;
    std::vector<TimeSpan> missing;
    for (const ShownPart& part : parts) {
        const bool isSeen =
            viewport.showsImfs && part.shown.overlaps({viewport.span.start - margin, viewport.span.end + margin});
        if (isSeen) {
            seen.push_back(part);
        }
        if ((isSeen || viewport.showsHistory) && !windows.knownDigest(part.window, settings)) {
            missing.push_back(part.window);
        }
    }
    std::ranges::sort(missing, {}, [middle](const TimeSpan& window) { return abs(window.start - middle); });

    ImfsInView found;
    if (const std::optional<TimeSpan> nearest = windowNear(selection ? selected : all, middle)) {
        found.window = chosenAnew(*windows.whole(*nearest, settings, pool, stop), settings.thresholds, before);
    }
    const bool inDetail =
        viewport.showsImfs && viewport.span.length() <= longestInDetail && seen.size() <= ImfWindows::mostKeptWhole;
    // Each look also gathers all that there is, so a day goes in larger steps.
    const std::size_t now = std::min(missing.size(), std::max<std::size_t>(3, parts.size() / 40));
    for (const TimeSpan& window : std::span(missing).first(now)) {
        inDetail ? void(windows.whole(window, settings, pool, stop))
                 : void(windows.digest(window, settings, pool, stop));
    }
    found.windowsLeft = missing.size() - now;
    for (const ShownPart& part : inDetail&& found.windowsLeft == 0 ? seen : std::vector<ShownPart>()) {
        static_cast<void>(windows.whole(part.window, settings, pool, stop));
    }
    found.outlines = std::make_shared<ImfOutlines>(outlinesOf(windows, seen, inDetail, settings));
    for (const ShownPart& part : parts) {
        if (const std::shared_ptr<const ImfDigest> digest = windows.knownDigest(part.window, settings)) {
            found.stretches.push_back(
                {part.shown, withThresholds(digest->selection, settings.thresholds), {digest, &digest->columns}});
        }
    }
    return found;
}

} // namespace ecgait
