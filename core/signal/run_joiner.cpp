#include "core/signal/run_joiner.h"

namespace ecgait {

bool continuesExactly(const SampleBlock& block, const SampleBlock& next) {
    return block.stream == next.stream && block.unit == next.unit && block.rate == next.rate &&
           abs(next.start - block.end()) < Seconds(1e-7);
}

void RunJoiner::append(const SampleBlock& block) {
    if (block.values.empty()) {
        return;
    }
    SampleBlock* run = m_runs.empty() ? nullptr : &m_runs.back();
    const Seconds period =
        run != nullptr ? (block.end() - run->start) / static_cast<double>(run->size() + block.size()) : Seconds{};
    const bool isExact = run != nullptr && continuesExactly(*run, block);
    if (isExact ||
        (run != nullptr && run->unit == block.unit && block.follows(run->end()) && period >= m_shortestPeriod &&
         period <= m_longestPeriod && std::abs(period * block.rate - 1.0) < 0.02)) {
        run->values.insert(run->values.end(), block.values.begin(), block.values.end());
        run->rate = isExact ? run->rate : Hertz(1.0 / period.count());
    } else {
        const Seconds start = run != nullptr ? std::max(block.start, run->end()) : block.start;
        run = &m_runs.emplace_back(block);
        run->start = start;
        m_shortestPeriod = {};
        m_longestPeriod = Seconds::max();
    }
    const Seconds slack = tolerance / static_cast<double>(run->size());
    m_shortestPeriod = std::max(m_shortestPeriod, run->rate.period() - slack);
    m_longestPeriod = std::min(m_longestPeriod, run->rate.period() + slack);
}

} // namespace ecgait
