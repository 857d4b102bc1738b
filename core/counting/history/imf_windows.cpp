#include "core/counting/history/imf_windows.h"

#include "core/counting/history/rechoosing.h"
#include "core/counting/published/imf_counter.h"

namespace ecgait {
namespace {

SampleBlock outlineOf(const SampleBlock& block) {
    constexpr std::size_t perPair = 50;
    SampleBlock outline{block.stream, block.unit, block.start, Hertz(block.rate.count() * 2.0 / perPair), {}};
    const std::span<const float> values = block.values;
    for (std::size_t first = 0; first + perPair <= values.size(); first += perPair) {
        const auto [low, high] = std::ranges::minmax_element(values.subspan(first, perPair));
        outline.values.insert(outline.values.end(), {*std::min(low, high), *std::max(low, high)});
    }
    return outline;
}

} // namespace

std::vector<SampleBlock> blocksOf(const ImfWindow& window) {
    std::vector<SampleBlock> blocks;
    blocks.reserve(window.decomposition.imfs.size() + 1);
    for (const std::vector<float>& imf : window.decomposition.imfs) {
        blocks.push_back({Stream::Ecg, window.unit, window.span.start, window.rate, imf});
    }
    blocks.push_back({Stream::Ecg, window.unit, window.span.start, window.rate, window.decomposition.residue});
    return blocks;
}

const std::vector<TimeSpan>& ImfWindows::within(TimeSpan span, const std::stop_token& stop) {
    span.end = std::min(span.end, m_ecg->empty() ? Seconds{} : m_ecg->back().end());
    return m_cuts[span].get(stop, [&] { return imfWindowsOf(*m_ecg, span, stop); });
}

std::shared_ptr<ImfWindows::Shelf> ImfWindows::shelfFor(const AnalysisSettings& settings) {
    constexpr std::size_t mostShelves = 3;
    const AnalysisSettings key = apartFromThresholds(settings);
    const std::scoped_lock lock(m_mutex);
    if (const auto found = std::ranges::find(m_shelves, key, &Shelf::settings); found != m_shelves.end()) {
        return *found;
    }
    if (m_shelves.size() == mostShelves) {
        m_shelves.pop_front();
    }
    m_shelves.emplace_back(std::make_shared<Shelf>())->settings = key;
    return m_shelves.back();
}

std::shared_ptr<const ImfWindow> ImfWindows::decompose(TimeSpan window, const Shelf& shelf, WorkerPool& pool,
                                                       const std::stop_token& stop) {
    auto whole = std::make_shared<const ImfWindow>(analyseImfWindow(*m_ecg, window, shelf.settings, pool, stop));
    ++m_decompositions;
    return whole;
}

/// One that was only counted takes no room from those in view.
void ImfWindows::keep(Shelf& shelf, TimeSpan window, std::shared_ptr<const ImfWindow> whole, bool isLookedAt) {
    const std::scoped_lock lock(m_mutex);
    std::erase_if(shelf.whole, [&](const auto& kept) { return kept.first == window; });
    shelf.whole.emplace(isLookedAt ? shelf.whole.end() : shelf.whole.begin(), window, std::move(whole));
    if (shelf.whole.size() > (m_isShown ? mostKeptWhole : 0)) {
        shelf.whole.pop_front();
    }
}

ImfDigest ImfWindows::digestOf(const ImfWindow& whole, TimeSpan window) const {
    std::vector<SampleBlock> outlines = m_isShown ? blocksOf(whole) : std::vector<SampleBlock>();
    std::ranges::transform(outlines, outlines.begin(), outlineOf);
    return {whole.selection, whole.strides6, whole.strides7, columnsOf(whole, window), std::move(outlines)};
}

std::shared_ptr<const ImfDigest> ImfWindows::digest(TimeSpan window, const AnalysisSettings& settings, WorkerPool& pool,
                                                    const std::stop_token& stop) {
    const std::shared_ptr<Shelf> shelf = shelfFor(settings);
    return {shelf, &shelf->digests[window].get(stop, [&] {
                const std::shared_ptr<const ImfWindow> whole = decompose(window, *shelf, pool, stop);
                keep(*shelf, window, whole, false);
                return digestOf(*whole, window);
            })};
}

std::shared_ptr<const ImfWindow> ImfWindows::whole(TimeSpan window, const AnalysisSettings& settings, WorkerPool& pool,
                                                   const std::stop_token& stop) {
    const std::shared_ptr<Shelf> shelf = shelfFor(settings);
    std::shared_ptr<const ImfWindow> found;
    // A count may be decomposing it just now.
    shelf->digests[window].get(stop,
                               [&] { return digestOf(*(found = decompose(window, *shelf, pool, stop)), window); });
    found = found ? found : knownWhole(window, settings);
    found = found ? found : decompose(window, *shelf, pool, stop);
    keep(*shelf, window, found, true);
    return found;
}

std::shared_ptr<const ImfDigest> ImfWindows::knownDigest(TimeSpan window, const AnalysisSettings& settings) {
    const std::shared_ptr<Shelf> shelf = shelfFor(settings);
    return {shelf, shelf->digests[window].ifReady()};
}

std::shared_ptr<const ImfWindow> ImfWindows::knownWhole(TimeSpan window, const AnalysisSettings& settings) {
    const std::shared_ptr<Shelf> shelf = shelfFor(settings);
    const std::scoped_lock lock(m_mutex);
    const auto found = std::ranges::find(shelf->whole, window, [](const auto& kept) { return kept.first; });
    return found == shelf->whole.end() ? nullptr : found->second;
}

} // namespace ecgait
