#include "core/emd/long_eemd.h"

#include <cmath>

namespace ecgait {

void eemdInPieces(std::span<const float> signal, const EemdSettings& settings, WorkerPool& pool,
                  std::int64_t firstSample, const PieceSink& sink, PieceLayout layout, const std::stop_token& stop) {
    const std::size_t fade = layout.margin / 4;
    std::vector<std::vector<float>> overhangs(static_cast<std::size_t>(settings.imfs) + 1);
    for (std::size_t first = 0; first < signal.size();) {
        const std::size_t last =
            signal.size() - first <= layout.length + layout.margin ? signal.size() : first + layout.length;
        const std::size_t from = first - std::min(first, layout.margin);
        const std::size_t to = std::min(signal.size(), last + layout.margin);
        Decomposition piece =
            eemd(signal.subspan(from, to - from), settings, pool, firstSample + static_cast<std::int64_t>(from), stop);

        for (std::size_t row = 0; row < overhangs.size(); ++row) {
            std::vector<float>& values = row < piece.imfs.size() ? piece.imfs[row] : piece.residue;
            std::vector<float>& overhang = overhangs[row];
            values.erase(values.begin(), values.begin() + static_cast<std::ptrdiff_t>(first - from));
            for (std::size_t i = 0; i < overhang.size(); ++i) {
                values[i] = std::lerp(overhang[i], values[i], static_cast<float>(i) / static_cast<float>(fade));
            }
            const auto beyond = std::span(values).subspan(last - first, std::min(fade, to - last));
            overhang.assign(beyond.begin(), beyond.end());
            values.resize(last - first);
        }
        sink(first, piece);
        first = last;
    }
}

} // namespace ecgait
