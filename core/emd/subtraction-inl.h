// Subtracts the mean of the envelopes from the signal.
#if defined(ECGAIT_EMD_SUBTRACTION_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ECGAIT_EMD_SUBTRACTION_INL_H
#undef ECGAIT_EMD_SUBTRACTION_INL_H
#else
#define ECGAIT_EMD_SUBTRACTION_INL_H
#endif

#include "core/emd/knots-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ecgait::HWY_NAMESPACE {

/// Between two neighbouring knots the sum of the envelopes is one cubic in the distance from the first.
struct Cubics {
    const float* origin;
    const float* constant;
    const float* linear;
    const float* square;
    const float* cube;
};

HWY_INLINE Cubics cubicsOf(const SiftWorkspace& space) {
    return {space.positions.data(), space.constants.data(), space.linears.data(), space.squares.data(),
            space.cubes.data()};
}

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

/// How many of these turns lie before each lane. A piece is thus used up to and including the knot that ends it.
HWY_INLINE auto turnsBeforeEachLane(std::uint64_t turning) {
    const hn::Rebind<std::uint8_t, Floats> bytes;
    auto counts = hn::Load(bytes, runningCounts.low[turning & 0xFFU].data());
    if constexpr (lanes > 8) {
        counts = hn::Add(counts, hn::Load(bytes, runningCounts.high[(turning >> 8U) & 0xFFU].data()));
    }
    return hn::PromoteTo(ints, counts);
}

/// Subtracts the mean envelope from `vectors` vectors in a row, whose pieces must fit the lanes of one.
template <std::size_t vectors>
HWY_INLINE void subtractPieces(const float* from, const Cubics& sum, std::size_t piece, std::uint64_t turning,
                               FloatVector& position, float* to) {
    const FloatVector origins = load(sum.origin + piece);
    const CubicVectors pieces{load(sum.constant + piece), load(sum.linear + piece), load(sum.square + piece),
                              load(sum.cube + piece)};
    auto passed = hn::Zero(ints);
    HWY_UNROLL(4)
    for (std::size_t i = 0; i < vectors * lanes; i += lanes) {
        const auto offsets = hn::IndicesFromVec(floats, hn::Add(passed, turnsBeforeEachLane(turning >> i)));
        const FloatVector distance = hn::Sub(position, hn::TableLookupLanes(origins, offsets));
        const CubicVectors cubic{
            hn::TableLookupLanes(pieces.constant, offsets), hn::TableLookupLanes(pieces.linear, offsets),
            hn::TableLookupLanes(pieces.square, offsets), hn::TableLookupLanes(pieces.cube, offsets)};
        store(hn::NegMulAdd(all(0.5F), cubic.at(distance), load(from + i)), to + i);
        passed = hn::Set(ints, static_cast<int>(hwy::PopCount(lowest(turning, i + lanes))));
        position = hn::Add(position, all(lanes));
    }
}

/// For short pieces: each lane looks up its own.
HWY_NOINLINE void subtractByLane(const float* from, const SiftWorkspace& space, float* to) {
    const Cubics sum = cubicsOf(space);
    constexpr std::size_t group = 4 * lanes;
    const std::uint64_t* turns = space.turns.data();
    FloatVector position = laneNumbers();
    std::size_t piece = endKnots - 1;
    for (std::size_t first = 0, samples = space.samples; first < samples; first += group) {
        const std::uint64_t turning = lowest(turns[first / 64] >> (first % 64), group);
        const std::size_t count = hwy::PopCount(turning);
        if (count < lanes) {
            subtractPieces<4>(from + first, sum, piece, turning, position, to + first);
        } else {
            HWY_UNROLL(4)
            for (std::size_t i = 0; i < group; i += lanes) {
                subtractPieces<1>(from + first + i, sum, piece + hwy::PopCount(lowest(turning, i)), turning >> i,
                                  position, to + first + i);
            }
        }
        piece += count;
    }
}

/// For long pieces: all lanes share one, except in the vector where the next begins.
HWY_NOINLINE void subtractByPiece(const float* from, std::size_t knots, const SiftWorkspace& space, float* to) {
    const Cubics sum = cubicsOf(space);
    std::ptrdiff_t sample = 0;
    FloatVector position = laneNumbers();
    FloatVector both = all(sum.constant[endKnots - 1]);
    for (std::size_t piece = endKnots - 1; piece < knots - endKnots; ++piece) {
        const std::ptrdiff_t lastVector = static_cast<std::ptrdiff_t>(sum.origin[piece + 1]) & -std::ptrdiff_t{lanes};
        const CubicVectors cubic{all(sum.constant[piece]), all(sum.linear[piece]), all(sum.square[piece]),
                                 all(sum.cube[piece])};
        FloatVector distance = hn::Sub(position, all(sum.origin[piece]));
        both = hn::IfThenElse(hn::Gt(distance, all(0.0F)), cubic.at(distance), both);
        for (; sample < lastVector; sample += lanes) {
            store(hn::NegMulAdd(all(0.5F), both, load(from + sample)), to + sample);
            distance = hn::Add(distance, all(lanes));
            both = cubic.at(distance);
        }
        position = hn::Add(laneNumbers(), all(static_cast<float>(lastVector)));
    }
    store(hn::NegMulAdd(all(0.5F), both, load(from + sample)), to + sample);
}

/// Writes `from` less the mean envelope to `to`, which may be the same array.
HWY_INLINE void subtractMeanEnvelope(const float* from, std::size_t knots, const SiftWorkspace& space, float* to) {
    if (space.samples / knots < 5 * lanes) {
        subtractByLane(from, space, to);
    } else {
        subtractByPiece(from, knots, space, to);
    }
}

} // namespace ecgait::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
