// Fits both envelopes through a list of knots, and adds them up.
#if defined(ECGAIT_EMD_ENVELOPE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ECGAIT_EMD_ENVELOPE_INL_H
#undef ECGAIT_EMD_ENVELOPE_INL_H
#else
#define ECGAIT_EMD_ENVELOPE_INL_H
#endif

#include "core/counting/emd/knots-inl.h"
#include "core/counting/emd/transpose-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ecgait::HWY_NAMESPACE {

/// Each lane solves the splines along its own `length` knots. Those of lane 0 begin at knot `first`.
struct Stretches {
    std::size_t first;
    std::size_t length;
};

constexpr std::size_t overlap = SplineScratch::overlap;

/// One knot's equation after elimination: bend = right - after * the envelope's next bend.
/// A bend is a sixth of the second derivative.
struct SplineRow {
    FloatVector position;
    FloatVector value;
    FloatVector slope;        ///< of the chord to the envelope's next knot
    FloatVector inverseWidth; ///< of that chord
    FloatVector after;
    FloatVector right;
};
static_assert(sizeof(SplineRow) <= SplineScratch::rowBytes);

/// Gaussian elimination along one envelope.
class Elimination {
public:
    HWY_INLINE Elimination(FloatVector position, FloatVector value) : m_position(position), m_value(value) {}

    /// Takes the next knot, and fills in the row of the one before it.
    HWY_INLINE void advance(FloatVector position, FloatVector value, SplineRow& row) {
        // Outside the list all widths are 0. That leaves the end knots unbent, as a natural spline has them.
        const FloatVector width = hn::Sub(position, m_position);
        const FloatVector safeWidth = hn::Max(width, all(1.0F));
        const FloatVector inverseWidth = inverse(safeWidth);
        const FloatVector slope = hn::Mul(hn::Sub(value, m_value), inverseWidth);
        const FloatVector both = hn::Add(m_width, safeWidth);
        m_after = hn::Div(hn::IfThenElseZero(hn::Gt(m_width, all(0.0F)), width),
                          hn::NegMulAdd(m_width, m_after, hn::Add(both, both)));
        m_right = hn::Mul(hn::NegMulAdd(m_width, m_right, hn::Sub(slope, m_slope)), hn::Mul(m_after, inverseWidth));
        // Member by member: GCC would copy a whole row in small pieces.
        row.position = m_position;
        row.value = m_value;
        row.slope = slope;
        row.inverseWidth = inverseWidth;
        row.after = m_after;
        row.right = m_right;
        m_position = position;
        m_value = value;
        m_width = width;
        m_slope = slope;
    }

private:
    FloatVector m_position;
    FloatVector m_value;
    FloatVector m_width = all(0.0F);
    FloatVector m_slope = all(0.0F);
    FloatVector m_after = all(0.0F);
    FloatVector m_right = all(0.0F);
};

/// Row `overlap` is that of a stretch's first knot.
HWY_NOINLINE void eliminate(const Stretches stretches, const SiftWorkspace& space, SplineRow* HWY_RESTRICT rows) {
    const float* positions = space.positions.data() + stretches.first - overlap - 2;
    const float* values = space.values.data() + stretches.first - overlap - 2;
    FourVectors position = loadStretches(positions, stretches.length);
    FourVectors value = loadStretches(values, stretches.length);
    Elimination even(position[2], value[2]);
    Elimination odd(position[3], value[3]);
    for (const SplineRow* end = rows + stretches.length + 2 * overlap; rows != end; rows += 4) {
        position = loadStretches(positions += 4, stretches.length);
        value = loadStretches(values += 4, stretches.length);
        even.advance(position[0], value[0], rows[0]);
        odd.advance(position[1], value[1], rows[1]);
        even.advance(position[2], value[2], rows[2]);
        odd.advance(position[3], value[3], rows[3]);
    }
}

/// One envelope from the knot of `row` on. Replaces the `bend` of the envelope's next knot with this knot's.
HWY_INLINE CubicVectors pieceFrom(const SplineRow* row, FloatVector& bend) {
    const FloatVector nextBend = bend;
    bend = hn::NegMulAdd(row->after, nextBend, row->right);
    const FloatVector width = hn::Sub(row[2].position, row->position);
    return {row->value, hn::NegMulAdd(width, hn::MulAdd(all(2.0F), bend, nextBend), row->slope),
            hn::Mul(all(3.0F), bend), hn::Mul(hn::Sub(nextBend, bend), row->inverseWidth)};
}

/// Adds two cubics, of which `earlier` has its origin `shift` before the other's.
HWY_INLINE CubicVectors sumOf(const CubicVectors& own, const CubicVectors& earlier, FloatVector shift) {
    const FloatVector first = hn::MulAdd(earlier.cube, shift, earlier.square);
    const FloatVector second = hn::MulAdd(first, shift, earlier.linear);
    const FloatVector third = hn::MulAdd(earlier.cube, shift, first);
    return {hn::Add(own.constant, hn::MulAdd(second, shift, earlier.constant)),
            hn::Add(own.linear, hn::MulAdd(third, shift, second)),
            hn::Add(own.square, hn::MulAdd(earlier.cube, shift, third)), hn::Add(own.cube, earlier.cube)};
}

/// Substitutes backwards, and writes the sum of the envelopes from each knot on.
HWY_NOINLINE void writeCubics(const Stretches stretches, const SplineRow* rows, SiftWorkspace& space) {
    const SplineRow* row = rows + stretches.length + 2 * overlap;
    std::array bends{all(0.0F), all(0.0F)};
    for (std::size_t i = 0; i < overlap; i += 2) {
        row -= 2;
        bends = {hn::NegMulAdd(row[0].after, bends[0], row[0].right),
                 hn::NegMulAdd(row[1].after, bends[1], row[1].right)};
    }
    const std::array lists{space.constants.data(), space.linears.data(), space.squares.data(), space.cubes.data()};
    CubicVectors own = pieceFrom(--row, bends[1]);
    for (std::size_t knot = stretches.first + stretches.length; knot != stretches.first;) {
        std::array<FourVectors, 4> sums; // NOLINT(*-member-init)
        HWY_UNROLL(4)
        for (std::size_t done = 0; done < 4; ++done) {
            const CubicVectors earlier = pieceFrom(--row, bends[done % 2]);
            const CubicVectors sum = sumOf(own, earlier, hn::Sub(row[1].position, row->position));
            sums[0][3 - done] = sum.constant;
            sums[1][3 - done] = sum.linear;
            sums[2][3 - done] = sum.square;
            sums[3][3 - done] = sum.cube;
            own = earlier;
        }
        knot -= 4;
        HWY_UNROLL(4)
        for (std::size_t power = 0; power < 4; ++power) {
            storeStretches(sums[power], lists[power] + knot, stretches.length);
        }
    }
}

HWY_INLINE void fitEnvelopes(std::size_t knots, SiftWorkspace& space) {
    // Stretches may reach past the list by this much. Repeating the last position there gives widths of 0.
    constexpr std::size_t overhang = 4 * lanes + overlap + 4;
    static_assert(overhang + lanes <= PaddedArray<float>::margin);
    float* positions = space.positions.data();
    const FloatVector lastPosition = all(positions[knots - 1]);
    for (std::size_t i = 0; i < overhang; i += lanes) {
        hn::StoreU(lastPosition, floats, positions + knots + i);
    }
    auto* rows = reinterpret_cast<SplineRow*>(space.scratch.rows.data());
    for (std::size_t first = 0; first < knots;) {
        const std::size_t length = std::min(SplineScratch::length, hwy::DivCeil(knots - first, 4 * lanes) * 4);
        eliminate({first, length}, space, rows);
        writeCubics({first, length}, rows, space);
        first += length * lanes;
    }
}

} // namespace ecgait::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
