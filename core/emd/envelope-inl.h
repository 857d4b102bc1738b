// Fits both envelopes through a list of knots, and adds them up.
#if defined(ECGAIT_EMD_ENVELOPE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ECGAIT_EMD_ENVELOPE_INL_H
#undef ECGAIT_EMD_ENVELOPE_INL_H
#else
#define ECGAIT_EMD_ENVELOPE_INL_H
#endif

#include "core/emd/knots-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ecgait::HWY_NAMESPACE {

/// The part of the list of knots whose equations are being solved.
struct Stretch {
    const float* positions;
    const float* values;
    std::size_t size;
};

/// Rows of zeros give the natural end condition, and hide what an earlier stretch left there.
HWY_INLINE void clearRows(TridiagonalRows& rows, std::size_t from, std::size_t count) {
    for (float* column : {rows.before.data(), rows.after.data(), rows.right.data()}) {
        std::fill_n(column + from, count, 0.0F);
    }
}

/// Past the last vector of a stretch, by as much as a row looks ahead.
constexpr std::size_t rowsToClear = endKnots + lanes + 8;

/// The spline equations of both envelopes. The unknowns are a sixth of the second derivatives.
HWY_NOINLINE void writeRows(const Stretch knots, SplineScratch& scratch) {
    float* slopes = scratch.slopes.data();
    float* inverseWidths = scratch.inverseWidths.data();
    float* before = scratch.rows.before.data();
    float* after = scratch.rows.after.data();
    float* right = scratch.rows.right.data();
    for (std::size_t i = 0; i < knots.size; i += lanes) {
        // Only lanes outside the list can be under 1; the floor keeps them finite.
        const FloatVector position = load(knots.positions + i);
        const FloatVector back = hn::Max(hn::Sub(position, load(knots.positions + i - 2)), all(1.0F));
        const FloatVector ahead = hn::Max(hn::Sub(load(knots.positions + i + 2), position), all(1.0F));
        const FloatVector diagonal = hn::Mul(all(2.0F), hn::Add(back, ahead));
        // One division serves for all three.
        const FloatVector widths = hn::Mul(back, ahead);
        const FloatVector inverseOfAll = inverse(hn::Mul(widths, diagonal));
        const FloatVector scale = hn::Mul(inverseOfAll, widths);
        const FloatVector inverseOfBoth = hn::Mul(inverseOfAll, diagonal);
        const FloatVector inverseWidth = hn::Mul(inverseOfBoth, back);

        const FloatVector value = load(knots.values + i);
        const FloatVector slope = hn::Mul(hn::Sub(load(knots.values + i + 2), value), inverseWidth);
        const FloatVector kink =
            hn::NegMulAdd(hn::Sub(value, load(knots.values + i - 2)), hn::Mul(inverseOfBoth, ahead), slope);
        store(inverseWidth, inverseWidths + i);
        store(slope, slopes + i);
        store(hn::Mul(back, scale), before + i);
        store(hn::NegMulAdd(back, scale, all(0.5F)), after + i);
        store(hn::Mul(kink, scale), right + i);
    }
    clearRows(scratch.rows, 0, endKnots);
    clearRows(scratch.rows, knots.size - endKnots, rowsToClear);
}

/// One round of parallel cyclic reduction: each row absorbs its neighbours and then looks twice as far.
template <std::size_t stride>
HWY_NOINLINE void reduceRows(std::size_t count, const TridiagonalRows& from, TridiagonalRows& to) {
    const float* before = from.before.data();
    const float* after = from.after.data();
    const float* right = from.right.data();
    float* newBefore = to.before.data();
    float* newAfter = to.after.data();
    float* newRight = to.right.data();
    for (std::size_t i = 0; i < count; i += lanes) {
        const FloatVector back = load(before + i);
        const FloatVector ahead = load(after + i);
        FloatVector sum = hn::MulSub(back, load(right + i - stride), load(right + i));
        sum = hn::MulAdd(ahead, load(right + i + stride), sum);
        FloatVector diagonal = hn::MulSub(back, load(after + i - stride), all(1.0F));
        diagonal = hn::MulAdd(ahead, load(before + i + stride), diagonal);
        const FloatVector scale = inverse(diagonal); // negative, and so is `sum`
        const FloatVector furtherBack = hn::Mul(back, load(before + i - stride));
        const FloatVector furtherAhead = hn::Mul(ahead, load(after + i + stride));
        store(hn::Mul(furtherBack, scale), newBefore + i);
        store(hn::Mul(furtherAhead, scale), newAfter + i);
        store(hn::Mul(sum, scale), newRight + i);
    }
}

/// One step of Jacobi's iteration, on rows that have been reduced twice.
HWY_NOINLINE void improveBends(std::size_t count, const TridiagonalRows& rows, const float* guess, float* better) {
    constexpr std::size_t stride = 8;
    const float* before = rows.before.data();
    const float* after = rows.after.data();
    const float* right = rows.right.data();
    for (std::size_t i = 0; i < count; i += lanes) {
        const FloatVector sum = hn::NegMulAdd(load(before + i), load(guess + i - stride), load(right + i));
        store(hn::NegMulAdd(load(after + i), load(guess + i + stride), sum), better + i);
    }
}

/// A knot's pull on a spline shrinks nearly fourfold with each knot passed. This follows it over sixteen, to the
/// precision of `float`. Unlike elimination, every row of a step can be done at once.
HWY_INLINE const float* solveRows(std::size_t count, SplineScratch& scratch) {
    clearRows(scratch.spareRows, count - endKnots, rowsToClear);
    reduceRows<2>(count, scratch.rows, scratch.spareRows);
    reduceRows<4>(count, scratch.spareRows, scratch.rows);
    float* bends = scratch.spareRows.right.data();
    float* between = scratch.spareRows.after.data();
    improveBends(count, scratch.rows, scratch.rows.right.data(), bends);
    improveBends(count, scratch.rows, bends, between);
    improveBends(count, scratch.rows, between, bends);
    return bends;
}

/// Adds up the two envelopes from each of the stretch's knots `from` to `to`. The stretch begins at knot `offset`.
HWY_NOINLINE void writeCubics(const Stretch knots, const float* bends, std::size_t offset, std::size_t from,
                              std::size_t to, SiftWorkspace& space) {
    const float* slopes = space.scratch.slopes.data();
    const float* inverseWidths = space.scratch.inverseWidths.data();
    const auto pieceFrom = [=](std::ptrdiff_t i) HWY_ATTR {
        const FloatVector bend = load(bends + i);
        const FloatVector nextBend = load(bends + i + 2);
        const FloatVector width = hn::Sub(load(knots.positions + i + 2), load(knots.positions + i));
        return CubicVectors{load(knots.values + i),
                            hn::NegMulAdd(width, hn::MulAdd(all(2.0F), bend, nextBend), load(slopes + i)),
                            hn::Mul(all(3.0F), bend), hn::Mul(hn::Sub(nextBend, bend), load(inverseWidths + i))};
    };
    float* constants = space.constants.data() + offset;
    float* linears = space.linears.data() + offset;
    float* squares = space.squares.data() + offset;
    float* cubes = space.cubes.data() + offset;
    for (auto i = static_cast<std::ptrdiff_t>(from); i < static_cast<std::ptrdiff_t>(to); i += lanes) {
        // The other envelope's piece began one knot earlier: move its origin here.
        const CubicVectors own = pieceFrom(i);
        const CubicVectors other = pieceFrom(i - 1);
        const FloatVector shift = hn::Sub(load(knots.positions + i), load(knots.positions + i - 1));
        const FloatVector first = hn::MulAdd(other.cube, shift, other.square);
        const FloatVector second = hn::MulAdd(first, shift, other.linear);
        const FloatVector third = hn::MulAdd(other.cube, shift, first);
        store(hn::Add(own.constant, hn::MulAdd(second, shift, other.constant)), constants + i);
        store(hn::Add(own.linear, hn::MulAdd(third, shift, second)), linears + i);
        store(hn::Add(own.square, hn::MulAdd(other.cube, shift, third)), squares + i);
        store(hn::Add(own.cube, other.cube), cubes + i);
    }
}

/// Goes through the list in stretches that fit the first cache. They overlap by as far as a knot's pull is followed.
HWY_INLINE void fitEnvelopes(std::size_t knots, SiftWorkspace& space) {
    for (std::size_t first = 0; first < knots; first += SplineScratch::length) {
        const std::size_t last = std::min(knots, first + SplineScratch::length);
        const std::size_t offset = first - std::min(first, SplineScratch::overlap);
        const Stretch stretch{space.positions.data() + offset, space.values.data() + offset,
                              std::min(knots, last + SplineScratch::overlap) - offset};
        writeRows(stretch, space.scratch);
        writeCubics(stretch, solveRows(stretch.size, space.scratch), offset, first - offset, last - offset, space);
    }
}

} // namespace ecgait::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
