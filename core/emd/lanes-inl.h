// Highway compiles each -inl.h once per instruction set, hence the unusual guard.
#if defined(ECGAIT_EMD_LANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ECGAIT_EMD_LANES_INL_H
#undef ECGAIT_EMD_LANES_INL_H
#else
#define ECGAIT_EMD_LANES_INL_H
#endif

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ecgait::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Vectors run along time, or along the list of knots.
using Floats = hn::CappedTag<float, 16>;
using FloatVector = hn::Vec<Floats>;
constexpr Floats floats;
constexpr hn::RebindToSigned<Floats> ints;
constexpr std::size_t lanes = hn::MaxLanes(floats);

HWY_INLINE FloatVector load(const float* from) { return hn::LoadU(floats, from); }
HWY_INLINE void store(FloatVector values, float* to) { hn::Store(values, floats, to); }
HWY_INLINE FloatVector all(float value) { return hn::Set(floats, value); }

} // namespace ecgait::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
