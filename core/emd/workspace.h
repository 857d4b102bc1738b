#pragma once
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

/// Room to solve the spline equations for one stretch of knots.
struct SplineScratch {
    static constexpr std::size_t length = 512;
    static constexpr std::size_t overlap = 32;
    static constexpr std::size_t size = length + 2 * overlap;

    PaddedArray<float> slopes{size};        ///< of the chord to the envelope's next knot
    PaddedArray<float> inverseWidths{size}; ///< of that chord
    TridiagonalRows rows{size};
    TridiagonalRows spareRows{size};
};

/// The buffers of one worker, sized once for the worst case so that sifting allocates nothing.
struct SiftWorkspace {
    SiftWorkspace(std::size_t sampleCount, int imfs) : samples(sampleCount) {
        for (int i = 0; i < imfs; ++i) {
            sums.emplace_back(samples);
        }
    }

    struct Member {
        explicit Member(std::size_t size) : rest(size), imf(size) {}

        PaddedArray<float> rest;
        PaddedArray<float> imf;
    };

    std::size_t samples;
    std::array<Member, 2> members{Member(samples), Member(samples)};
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

    /// The IMFs of this worker's members, added up without rounding; see `collectImfs`.
    std::vector<PaddedArray<double>> sums;
};

} // namespace ecgait
