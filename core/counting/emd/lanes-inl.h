// Highway compiles each -inl.h once per instruction set, hence the unusual guard.
#if defined(ECGAIT_EMD_LANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ECGAIT_EMD_LANES_INL_H
#undef ECGAIT_EMD_LANES_INL_H
#else
#define ECGAIT_EMD_LANES_INL_H
#endif

#include <hwy/highway.h>

#include <array>

HWY_BEFORE_NAMESPACE();
namespace ecgait::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Vectors run along time, or along the list of knots.
using Floats = hn::CappedTag<float, 16>;
using FloatVector = hn::Vec<Floats>;
constexpr Floats floats;
constexpr hn::RebindToSigned<Floats> ints;
constexpr hn::RebindToUnsigned<Floats> words;
using WordVector = hn::Vec<decltype(words)>;
constexpr std::size_t lanes = hn::MaxLanes(floats);

HWY_INLINE FloatVector load(const float* from) { return hn::LoadU(floats, from); }
HWY_INLINE void store(FloatVector values, float* to) { hn::Store(values, floats, to); }
HWY_INLINE FloatVector all(float value) { return hn::Set(floats, value); }

/// `hn::Iota` would count them out one by one, at every use.
HWY_INLINE FloatVector laneNumbers() {
    static constexpr std::array<float, 16> numbers{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return load(numbers.data());
}

/// An estimate would be faster on some processors, but differs between them.
HWY_INLINE FloatVector inverse(FloatVector values) { return hn::Div(all(1.0F), values); }

struct CubicVectors {
    FloatVector constant;
    FloatVector linear;
    FloatVector square;
    FloatVector cube;

    [[nodiscard]] HWY_INLINE FloatVector at(FloatVector distance) const {
        return hn::MulAdd(hn::MulAdd(hn::MulAdd(cube, distance, square), distance, linear), distance, constant);
    }
};

} // namespace ecgait::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
