// Gives each lane of a vector of samples its own entry from a list that has one for each piece between two knots.
#if defined(ECGAIT_EMD_PIECE_LOOKUP_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ECGAIT_EMD_PIECE_LOOKUP_INL_H
#undef ECGAIT_EMD_PIECE_LOOKUP_INL_H
#else
#define ECGAIT_EMD_PIECE_LOOKUP_INL_H
#endif

#include "core/counting/emd/lanes-inl.h"

#include <bit>

HWY_BEFORE_NAMESPACE();
namespace ecgait::HWY_NAMESPACE {

#if HWY_TARGET == HWY_AVX2

/// AVX2 is slow to move numbers between the halves of a vector, so each half looks its pieces up in a block of four.
/// Either both have the same block, or the upper half has its own.
enum class Blocks { Same, Own };

/// For each byte of turn bits, the bytes of the block that each lane takes.
template <Blocks blocks>
alignas(64) constexpr auto bytesOfEachLane = [] {
    std::array<std::array<std::uint32_t, lanes>, 256> table{};
    for (unsigned bits = 0; bits < table.size(); ++bits) {
        for (unsigned lane = 0; lane < lanes; ++lane) {
            const unsigned earlierTurns = (bits % (1U << lane)) >> (blocks == Blocks::Own && lane >= 4 ? 4U : 0U);
            table[bits][lane] = 0x03020100U + 0x04040404U * static_cast<unsigned>(std::popcount(earlierTurns));
        }
    }
    return table;
}();

template <Blocks blocks> class PieceLookup {
public:
    HWY_INLINE PieceLookup(std::size_t piece, std::uint64_t turning)
        : m_bytes(hn::Load(words, bytesOfEachLane<blocks>[turning].data())), m_lower(piece),
          m_upper(piece + hwy::PopCount(turning % 16)) {}

    HWY_INLINE FloatVector operator()(const float* list) const {
        const hn::Half<Floats> half;
        const FloatVector both = blocks == Blocks::Same ? hn::LoadDup128(floats, list + m_lower)
                                                        : hn::Combine(floats, hn::LoadU(half, list + m_upper),
                                                                      hn::LoadU(half, list + m_lower));
        return hn::BitCast(floats, hn::TableLookupBytes(hn::BitCast(words, both), m_bytes));
    }

private:
    WordVector m_bytes;
    std::size_t m_lower;
    std::size_t m_upper;
};

/// Whether a vector of these 64 samples has more pieces than `Blocks::Same` can serve.
HWY_INLINE bool crowded(std::uint64_t turns) {
    constexpr std::uint64_t eachByte = 0x0101010101010101U;
    turns &= 0x7FU * eachByte;
    turns -= (turns >> 1U) & (0x55U * eachByte);
    turns = (turns & (0x33U * eachByte)) + ((turns >> 2U) & (0x33U * eachByte));
    return ((turns + (turns >> 4U)) & (4U * eachByte)) != 0;
}

#else

/// For each byte of turn bits, how many are set before each of sixteen lanes, with the byte as the low or high half.
struct RunningCounts {
    using Table = std::array<std::array<std::uint8_t, 16>, 256>;

    constexpr RunningCounts() {
        for (unsigned bits = 0; bits < 256; ++bits) {
            for (unsigned lane = 0; lane < 16; ++lane) {
                const unsigned earlierLanes = (1U << lane) - 1;
                low[bits][lane] = static_cast<std::uint8_t>(std::popcount(bits & earlierLanes));
                high[bits][lane] = static_cast<std::uint8_t>(std::popcount((bits << 8U) & earlierLanes));
            }
        }
    }

    alignas(64) Table low{};
    alignas(64) Table high{};
};
constexpr RunningCounts runningCounts;

class PieceLookup {
public:
    HWY_INLINE PieceLookup(std::size_t piece, std::uint64_t turning)
        : m_offsets(turnsBeforeEachLane(turning)), m_first(piece) {}

    HWY_INLINE FloatVector operator()(const float* list) const {
        return hn::TableLookupLanes(load(list + m_first), hn::IndicesFromVec(floats, m_offsets));
    }

private:
    using Offsets = hn::Vec<decltype(ints)>;

    static HWY_INLINE Offsets turnsBeforeEachLane(std::uint64_t turning) {
        const hn::Rebind<std::uint8_t, Floats> bytes;
        auto counts = hn::Load(bytes, runningCounts.low[turning & 0xFFU].data());
        if constexpr (lanes > 8) {
            counts = hn::Add(counts, hn::Load(bytes, runningCounts.high[turning >> 8U].data()));
        }
        return hn::PromoteTo(ints, counts);
    }

    Offsets m_offsets;
    std::size_t m_first;
};

#endif

} // namespace ecgait::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
