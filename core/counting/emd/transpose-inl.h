// Moves numbers between a list and vectors whose lanes each hold another stretch of that list.
#if defined(ECGAIT_EMD_TRANSPOSE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ECGAIT_EMD_TRANSPOSE_INL_H
#undef ECGAIT_EMD_TRANSPOSE_INL_H
#else
#define ECGAIT_EMD_TRANSPOSE_INL_H
#endif

#include "core/counting/emd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ecgait::HWY_NAMESPACE {

/// Four places in a row of each lane's stretch.
using FourVectors = std::array<FloatVector, 4>;

#if HWY_TARGET == HWY_SCALAR

HWY_INLINE FourVectors loadStretches(const float* list, std::size_t /*stride*/) {
    return {load(list), load(list + 1), load(list + 2), load(list + 3)};
}

HWY_INLINE void storeStretches(const FourVectors& vectors, float* list, std::size_t /*stride*/) {
    for (const FloatVector vector : vectors) {
        store(vector, list++);
    }
}

#else

/// Fills each block of four lanes from a place `stride` further on.
template <typename Tag> HWY_INLINE hn::Vec<Tag> loadBlocks(Tag tag, const float* from, std::size_t stride) {
    if constexpr (hn::MaxLanes(Tag()) == 4) {
        return hn::LoadU(tag, from);
    } else {
        const hn::Half<Tag> half;
        return hn::Combine(tag, loadBlocks(half, from + hn::MaxLanes(half) / 4 * stride, stride),
                           loadBlocks(half, from, stride));
    }
}

template <typename Tag> HWY_INLINE void storeBlocks(hn::Vec<Tag> values, Tag tag, float* to, std::size_t stride) {
    if constexpr (hn::MaxLanes(Tag()) == 4) {
        hn::StoreU(values, tag, to);
    } else {
        const hn::Half<Tag> half;
        storeBlocks(hn::LowerHalf(half, values), half, to, stride);
        storeBlocks(hn::UpperHalf(half, values), half, to + hn::MaxLanes(half) / 4 * stride, stride);
    }
}

/// Within each block of four lanes, which is what all processors do fast.
HWY_INLINE FourVectors transposed(const FourVectors& rows) {
    const FloatVector evenLow = hn::InterleaveLower(floats, rows[0], rows[2]);
    const FloatVector oddLow = hn::InterleaveLower(floats, rows[1], rows[3]);
    const FloatVector evenHigh = hn::InterleaveUpper(floats, rows[0], rows[2]);
    const FloatVector oddHigh = hn::InterleaveUpper(floats, rows[1], rows[3]);
    return {hn::InterleaveLower(floats, evenLow, oddLow), hn::InterleaveUpper(floats, evenLow, oddLow),
            hn::InterleaveLower(floats, evenHigh, oddHigh), hn::InterleaveUpper(floats, evenHigh, oddHigh)};
}

/// Lane `n` of vector `i` is `list[n * stride + i]`.
HWY_INLINE FourVectors loadStretches(const float* list, std::size_t stride) {
    return transposed({loadBlocks(floats, list, 4 * stride), loadBlocks(floats, list + stride, 4 * stride),
                       loadBlocks(floats, list + 2 * stride, 4 * stride),
                       loadBlocks(floats, list + 3 * stride, 4 * stride)});
}

HWY_INLINE void storeStretches(const FourVectors& vectors, float* list, std::size_t stride) {
    const FourVectors rows = transposed(vectors);
    HWY_UNROLL(4)
    for (std::size_t i = 0; i < 4; ++i) {
        storeBlocks(rows[i], floats, list + i * stride, 4 * stride);
    }
}

#endif

} // namespace ecgait::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
