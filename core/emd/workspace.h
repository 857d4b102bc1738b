#pragma once
#include <hwy/aligned_allocator.h>

#include <algorithm>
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
    }

    [[nodiscard]] T* data() { return m_memory.get() + margin; }
    [[nodiscard]] const T* data() const { return m_memory.get() + margin; }

private:
    hwy::AlignedFreeUniquePtr<T[]> m_memory; // NOLINT(*-avoid-c-arrays): Highway's type
};

/// Rows of a tridiagonal system with a unit diagonal: x[i] = right[i] - before[i] x[i - s] - after[i] x[i + s].
struct TridiagonalRows {
    explicit TridiagonalRows(std::size_t size) : before(size), after(size), right(size) {}

    PaddedArray<float> before;
    PaddedArray<float> after;
    PaddedArray<float> right;
};

/// The buffers of one worker, sized once for the worst case so that sifting allocates nothing.
struct SiftWorkspace {
    SiftWorkspace(std::size_t sampleCount, int imfs) : samples(sampleCount) {
        for (int i = 0; i < imfs; ++i) {
            sums.emplace_back(samples);
        }
    }

    std::size_t samples;
    PaddedArray<float> noise{samples};
    PaddedArray<float> rest{samples};
    PaddedArray<float> imf{samples};
    PaddedArray<std::uint64_t> turns{samples / 64}; ///< a bit per sample, set at each extremum

    /// The knots of both envelopes in one list. They alternate, so a knot's neighbours are two places away.
    PaddedArray<float> positions{samples};
    PaddedArray<float> values{samples};
    PaddedArray<float> slopes{samples};        ///< of the chord to the envelope's next knot
    PaddedArray<float> inverseWidths{samples}; ///< of that chord
    TridiagonalRows rows{samples};
    TridiagonalRows reducedRows{samples};

    /// The IMFs of this worker's members, added up without rounding; see `addExactly`.
    std::vector<PaddedArray<double>> sums;
};

} // namespace ecgait
