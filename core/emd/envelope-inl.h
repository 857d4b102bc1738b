// Fits both envelopes through a list of knots, and subtracts their mean from the signal.
#if defined(ECGAIT_EMD_ENVELOPE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ECGAIT_EMD_ENVELOPE_INL_H
#undef ECGAIT_EMD_ENVELOPE_INL_H
#else
#define ECGAIT_EMD_ENVELOPE_INL_H
#endif

#include "core/emd/knots-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ecgait::HWY_NAMESPACE {

/// Between two neighbouring knots the mean of the envelopes is one cubic in the distance from the first.
struct Cubics {
    const float* origin;
    float* constant;
    float* linear;
    float* square;
    float* cube;
};

/// The furthest that a reduced row looks along the list.
constexpr std::size_t longestStride = 16;

/// Rows of zeros past the last extremum give the natural end condition, and hide what an earlier sift left there.
HWY_INLINE void closeRows(TridiagonalRows& rows, std::size_t from) {
    for (float* column : {rows.before.data(), rows.after.data(), rows.right.data()}) {
        std::fill_n(column + from, longestStride + lanes + endKnots, 0.0F);
    }
}

HWY_INLINE void measureChords(std::size_t knots, SiftWorkspace& space) {
    const float* positions = space.positions.data();
    const float* values = space.values.data();
    float* slopes = space.slopes.data();
    float* inverseWidths = space.inverseWidths.data();
    for (std::size_t i = 0; i < knots; i += lanes) {
        // Only lanes past the list can be under 1; the floor keeps them finite.
        const FloatVector width = hn::Max(hn::Sub(load(positions + i + 2), load(positions + i)), all(1.0F));
        const FloatVector inverse = hn::Div(all(1.0F), width);
        store(inverse, inverseWidths + i);
        store(hn::Mul(hn::Sub(load(values + i + 2), load(values + i)), inverse), slopes + i);
    }
}

/// The spline equations of both envelopes. The unknowns are a sixth of the second derivatives.
HWY_INLINE void writeRows(std::size_t knots, SiftWorkspace& space) {
    const float* positions = space.positions.data();
    const float* slopes = space.slopes.data();
    float* before = space.rows.before.data();
    float* after = space.rows.after.data();
    float* right = space.rows.right.data();
    for (std::size_t i = 0; i < knots; i += lanes) {
        const FloatVector previous = load(positions + i - 2);
        const FloatVector scale = hn::Div(all(0.5F), hn::Max(hn::Sub(load(positions + i + 2), previous), all(1.0F)));
        const FloatVector share = hn::Mul(hn::Sub(load(positions + i), previous), scale);
        store(share, before + i);
        store(hn::Sub(all(0.5F), share), after + i);
        store(hn::Mul(hn::Sub(load(slopes + i), load(slopes + i - 2)), scale), right + i);
    }
    for (float* column : {before, after, right}) {
        std::fill_n(column, endKnots, 0.0F);
    }
    closeRows(space.rows, knots - endKnots);
}

/// One round of parallel cyclic reduction: each row absorbs its neighbours and then looks twice as far.
template <std::size_t stride>
HWY_INLINE void reduceRows(std::size_t knots, const TridiagonalRows& from, TridiagonalRows& to) {
    const float* before = from.before.data();
    const float* after = from.after.data();
    const float* right = from.right.data();
    float* newBefore = to.before.data();
    float* newAfter = to.after.data();
    float* newRight = to.right.data();
    for (std::size_t i = 0; i < knots; i += lanes) {
        const FloatVector back = load(before + i);
        const FloatVector ahead = load(after + i);
        FloatVector sum = hn::NegMulAdd(back, load(right + i - stride), load(right + i));
        sum = hn::NegMulAdd(ahead, load(right + i + stride), sum);
        if constexpr (stride == longestStride) {
            store(sum, newRight + i); // the diagonal is 1 by now, and nothing follows
        } else {
            FloatVector diagonal = hn::MulSub(back, load(after + i - stride), all(1.0F));
            diagonal = hn::MulAdd(ahead, load(before + i + stride), diagonal);
            const FloatVector scale = hn::Div(all(1.0F), diagonal); // negative
            store(hn::Mul(hn::Mul(back, load(before + i - stride)), scale), newBefore + i);
            store(hn::Mul(hn::Mul(ahead, load(after + i + stride)), scale), newAfter + i);
            store(hn::Neg(hn::Mul(sum, scale)), newRight + i);
        }
    }
    closeRows(to, knots - endKnots);
}

/// A knot's pull on a spline shrinks nearly fourfold with each knot passed, so after four rounds (sixteen knots) the
/// rest is below the precision of `float`. Unlike elimination, every row of a round can be done at once.
HWY_INLINE const float* solveRows(std::size_t knots, SiftWorkspace& space) {
    reduceRows<2>(knots, space.rows, space.reducedRows);
    reduceRows<4>(knots, space.reducedRows, space.rows);
    reduceRows<8>(knots, space.rows, space.reducedRows);
    reduceRows<longestStride>(knots, space.reducedRows, space.rows);
    return space.rows.right.data();
}

struct CubicVectors {
    FloatVector constant;
    FloatVector linear;
    FloatVector square;
    FloatVector cube;
};

HWY_INLINE Cubics fitMeanEnvelope(std::size_t knots, SiftWorkspace& space) {
    measureChords(knots, space);
    writeRows(knots, space);
    const float* bends = solveRows(knots, space);

    const float* positions = space.positions.data();
    const float* values = space.values.data();
    const float* slopes = space.slopes.data();
    const float* inverseWidths = space.inverseWidths.data();
    const auto pieceFrom = [=](std::ptrdiff_t i) HWY_ATTR {
        const FloatVector bend = load(bends + i);
        const FloatVector nextBend = load(bends + i + 2);
        const FloatVector width = hn::Sub(load(positions + i + 2), load(positions + i));
        return CubicVectors{load(values + i),
                            hn::NegMulAdd(width, hn::MulAdd(all(2.0F), bend, nextBend), load(slopes + i)),
                            hn::Mul(all(3.0F), bend), hn::Mul(hn::Sub(nextBend, bend), load(inverseWidths + i))};
    };

    // The rows are spent, and still in the cache.
    const Cubics sum{positions, space.rows.before.data(), space.rows.after.data(), space.reducedRows.before.data(),
                     space.reducedRows.after.data()};
    for (std::ptrdiff_t i = 0; i < static_cast<std::ptrdiff_t>(knots); i += lanes) {
        // The other envelope's piece began one knot earlier: move its origin here.
        const CubicVectors own = pieceFrom(i);
        const CubicVectors other = pieceFrom(i - 1);
        const FloatVector shift = hn::Sub(load(positions + i), load(positions + i - 1));
        const FloatVector first = hn::MulAdd(other.cube, shift, other.square);
        const FloatVector second = hn::MulAdd(first, shift, other.linear);
        const FloatVector third = hn::MulAdd(other.cube, shift, first);
        store(hn::Add(own.constant, hn::MulAdd(second, shift, other.constant)), sum.constant + i);
        store(hn::Add(own.linear, hn::MulAdd(third, shift, second)), sum.linear + i);
        store(hn::Add(own.square, hn::MulAdd(other.cube, shift, third)), sum.square + i);
        store(hn::Add(own.cube, other.cube), sum.cube + i);
    }
    return sum;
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
        FloatVector both = hn::TableLookupLanes(pieces.cube, offsets);
        both = hn::MulAdd(both, distance, hn::TableLookupLanes(pieces.square, offsets));
        both = hn::MulAdd(both, distance, hn::TableLookupLanes(pieces.linear, offsets));
        both = hn::MulAdd(both, distance, hn::TableLookupLanes(pieces.constant, offsets));
        store(hn::NegMulAdd(all(0.5F), both, load(from + i)), to + i);
        passed = hn::Set(ints, static_cast<int>(hwy::PopCount(lowest(turning, i + lanes))));
        position = hn::Add(position, all(lanes));
    }
}

/// Writes `from` less the mean envelope to `to`, which may be the same array.
HWY_INLINE void subtractMeanEnvelope(const float* from, const Cubics sum, const SiftWorkspace& space, float* to) {
    constexpr std::size_t group = 4 * lanes;
    const std::uint64_t* turns = space.turns.data();
    FloatVector position = hn::Iota(floats, 0);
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

} // namespace ecgait::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
