#pragma once
#include "core/counting/emd/sift_grid.h"

#include <hwy/aligned_allocator.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <new>
#include <vector>

namespace ecgait {

/// An aligned, zeroed array with margins, so that vector loops need no special case at either end.
template <typename T> class PaddedArray {
public:
    static constexpr std::size_t margin = 128;

    explicit PaddedArray(std::size_t size) : m_memory(hwy::AllocateAligned<T>(size + 2 * margin)) {
        if (!m_memory) {
            throw std::bad_alloc();
        }
        std::fill_n(m_memory.get(), size + 2 * margin, T{});
        m_data = m_memory.get() + margin;
    }

    [[nodiscard]] T* data() { return m_data; }
    [[nodiscard]] const T* data() const { return m_data; }

private:
    hwy::AlignedFreeUniquePtr<T[]> m_memory; // NOLINT(*-avoid-c-arrays): Highway's type
    T* m_data = nullptr;
};

/// Room to solve the spline equations for one stretch of knots in each lane.
struct SplineScratch {
    /// Long against the overlap, and still in the caches. A power of two would put all lanes' knots in the same few of
    /// its sets.
    static constexpr std::size_t length = 268;
    /// A knot's pull on a spline shrinks nearly fourfold with each knot of its envelope passed. A lane that reads this
    /// far into its neighbours' stretches has the whole spline's solution, to the precision of `float`.
    static constexpr std::size_t overlap = 24;
    static constexpr std::size_t rowBytes = sizeof(float) * 16 * 6; ///< six of the widest vectors

    PaddedArray<std::byte> rows{(length + 2 * overlap) * rowBytes};
};

/// The buffers of one worker, sized once for the worst case so that sifting allocates nothing.
struct SiftWorkspace {
    explicit SiftWorkspace(std::span<const SiftGrid> grids) : samples(grids.front().samples) {
        for (const SiftGrid& grid : grids) {
            restSums.emplace_back(grid.samples);
        }
    }

    std::size_t samples; ///< of the grid that is being sifted
    std::array<PaddedArray<float>, 2> rests{PaddedArray<float>(samples), PaddedArray<float>(samples)};
    PaddedArray<float> imf{samples};
    PaddedArray<std::uint64_t> rises{samples / 64}; ///< a bit per sample, set where the signal goes up from it
    PaddedArray<std::uint64_t> turns{samples / 64}; ///< set at each extremum
    PaddedArray<std::uint32_t> turningSamples{samples};

    /// The knots of both envelopes in one list. They alternate, so a knot's neighbours are two places away.
    PaddedArray<float> positions{samples};
    PaddedArray<float> values{samples};
    SplineScratch scratch;

    /// The sum of the envelopes, as a cubic from each knot on.
    PaddedArray<float> constants{samples};
    PaddedArray<float> linears{samples};
    PaddedArray<float> squares{samples};
    PaddedArray<float> cubes{samples};

    /// What this worker's members had left on each grid, added up without rounding; see `addRests`.
    std::vector<PaddedArray<double>> restSums;
};

} // namespace ecgait
