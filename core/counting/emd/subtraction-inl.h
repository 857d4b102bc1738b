// Subtracts the mean of the envelopes from the signal.
#if defined(ECGAIT_EMD_SUBTRACTION_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ECGAIT_EMD_SUBTRACTION_INL_H
#undef ECGAIT_EMD_SUBTRACTION_INL_H
#else
#define ECGAIT_EMD_SUBTRACTION_INL_H
#endif

#include "core/counting/emd/knots-inl.h"
#include "core/counting/emd/piece_lookup-inl.h"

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

/// Subtracts the mean envelope from the samples `first` to `last`, whose first piece is `piece`, and returns the next.
/// A `Lookup` gives each lane the entry of its own piece, which is used up to and including the knot that ends it.
template <typename Lookup>
HWY_NOINLINE std::size_t subtractWords(const float* from, const SiftWorkspace& space, std::size_t first,
                                       std::size_t last, std::size_t piece, float* to) {
    const Cubics sum = cubicsOf(space);
    const std::uint64_t* turns = space.turns.data() + first / 64;
    FloatVector position = hn::Add(laneNumbers(), all(static_cast<float>(first)));
    const float* end = from + last;
    for (from += first, to += first; from < end; from += 64, to += 64, ++turns) {
        HWY_UNROLL(8)
        for (std::size_t i = 0; i < 64; i += lanes) {
            const std::uint64_t turning = bitsFrom(turns, i);
            const Lookup ofEachLane(piece, turning);
            const FloatVector distance = hn::Sub(position, ofEachLane(sum.origin));
            const CubicVectors cubic{ofEachLane(sum.constant), ofEachLane(sum.linear), ofEachLane(sum.square),
                                     ofEachLane(sum.cube)};
            store(hn::NegMulAdd(all(0.5F), cubic.at(distance), load(from + i)), to + i);
            position = hn::Add(position, all(lanes));
            piece += hwy::PopCount(turning);
        }
    }
    return piece;
}

/// For short pieces: each lane looks up its own.
HWY_INLINE void subtractByLane(const float* from, [[maybe_unused]] std::size_t knots, const SiftWorkspace& space,
                               float* to) {
#if HWY_TARGET == HWY_AVX2
    std::size_t piece = endKnots - 1;
    if (space.samples / knots < 5) { // nearly every word is crowded
        subtractWords<PieceLookup<Blocks::Own>>(from, space, 0, space.samples, piece, to);
        return;
    }
    for (std::size_t first = 0; first < space.samples;) {
        std::size_t last = first;
        while (last < space.samples && !crowded(space.turns.data()[last / 64])) {
            last += 64;
        }
        piece = subtractWords<PieceLookup<Blocks::Same>>(from, space, first, last, piece, to);
        first = std::min(space.samples, last + 64);
        piece = subtractWords<PieceLookup<Blocks::Own>>(from, space, last, first, piece, to);
    }
#else
    subtractWords<PieceLookup>(from, space, 0, space.samples, endKnots - 1, to);
#endif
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
        subtractByLane(from, knots, space, to);
    } else {
        subtractByPiece(from, knots, space, to);
    }
}

} // namespace ecgait::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
