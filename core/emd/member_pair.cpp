#include "core/emd/member_pair.h"

#include "core/emd/noise.h"

#include <numbers>

// Vectors of unknown width cannot be members of a struct; processors that have them run NEON as well.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/emd/member_pair.cpp"
#include <hwy/foreach_target.h> // must come before highway.h

#include "core/emd/envelope-inl.h"
#include "core/emd/subtraction-inl.h"

#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace ecgait::HWY_NAMESPACE {
namespace {

constexpr hn::RebindToUnsigned<Floats> words;
using WordVector = hn::Vec<decltype(words)>;

WordVector mix(WordVector bits) {
    bits = hn::Mul(hn::Xor(bits, hn::ShiftRight<16>(bits)), hn::Set(words, NoiseStream::firstMultiplier));
    bits = hn::Mul(hn::Xor(bits, hn::ShiftRight<15>(bits)), hn::Set(words, NoiseStream::secondMultiplier));
    return hn::Xor(bits, hn::ShiftRight<16>(bits));
}

FloatVector uniform(WordVector counter, std::uint32_t key) {
    const WordVector bits = hn::ShiftRight<8>(mix(hn::Xor(counter, hn::Set(words, key))));
    return hn::Mul(hn::Add(hn::ConvertTo(floats, hn::BitCast(ints, bits)), all(1.0F)), all(0x1p-24F));
}

/// Starts both members off, with the noise of `NoiseStream::at` drawn a vector at a time.
void addNoise(const MemberPair& pair, SiftWorkspace& space) {
    const NoiseStream stream(pair.settings.seed, pair.number);
    const FloatVector gain = all(static_cast<float>(pair.settings.noise));
    WordVector sample =
        hn::Add(hn::Iota(words, 0), hn::Set(words, static_cast<std::uint32_t>(pair.firstSample) + stream.counterKey));
    for (std::size_t i = 0; i < space.samples; i += lanes) {
        const WordVector counter = mix(sample);
        const FloatVector radius = hn::Sqrt(hn::Mul(all(-2.0F), hn::Log(floats, uniform(counter, stream.radiusKey))));
        const FloatVector angle = hn::Mul(all(2.0F * std::numbers::pi_v<float>), uniform(counter, stream.angleKey));
        const FloatVector noise = hn::Mul(radius, hn::Cos(floats, angle));
        store(hn::MulAdd(gain, noise, load(pair.signal.data() + i)), space.members[0].rest.data() + i);
        store(hn::NegMulAdd(gain, noise, load(pair.signal.data() + i)), space.members[1].rest.data() + i);
        sample = hn::Add(sample, hn::Set(words, lanes));
    }
}

/// Sifts `member.rest` into `member.imf`, which is zero if there is no oscillation left.
void extractImf(int sifts, SiftWorkspace::Member& member, SiftWorkspace& space) {
    const float* signal = member.rest.data();
    for (int sift = 0; sift < sifts; ++sift) {
        const std::size_t knots = listKnots(signal, space);
        if (knots == 0) {
            break;
        }
        fitEnvelopes(knots, space);
        subtractMeanEnvelope(signal, knots, space, member.imf.data());
        signal = member.imf.data();
    }
    if (signal == member.rest.data()) {
        std::fill_n(member.imf.data(), space.samples, 0.0F);
    }
}

/// Takes each member's IMF from its rest, and adds the two to `sums`.
///
/// Each term is rounded to a multiple of 2^-28 first. Sums of those are exact in `double`, so their order, and with it
/// the number of threads, cannot change a bit of the result.
HWY_NOINLINE void collectImfs(SiftWorkspace& space, double* sums) {
    const hn::CappedTag<double, 8> doubles;
    const hn::Rebind<float, decltype(doubles)> narrow;
    const auto rounder = hn::Set(doubles, 0x1.8p24);
    const std::array imfs{space.members[0].imf.data(), space.members[1].imf.data()};
    const std::array rests{space.members[0].rest.data(), space.members[1].rest.data()};
    for (std::size_t i = 0, samples = space.samples; i < samples; i += hn::Lanes(doubles)) {
        const auto first = hn::Load(narrow, imfs[0] + i);
        const auto second = hn::Load(narrow, imfs[1] + i);
        hn::Store(hn::Sub(hn::Load(narrow, rests[0] + i), first), narrow, rests[0] + i);
        hn::Store(hn::Sub(hn::Load(narrow, rests[1] + i), second), narrow, rests[1] + i);
        const auto term = hn::Sub(hn::Add(hn::PromoteTo(doubles, hn::Add(first, second)), rounder), rounder);
        hn::Store(hn::Add(hn::Load(doubles, sums + i), term), doubles, sums + i);
    }
}

} // namespace

void addBothMembers(const MemberPair& pair, SiftWorkspace& space) {
    addNoise(pair, space);
    const bool hasPartner = 2 * pair.number + 1 < pair.settings.ensemble;
    for (PaddedArray<double>& sum : space.sums) {
        extractImf(pair.settings.sifts, space.members[0], space);
        extractImf(hasPartner ? pair.settings.sifts : 0, space.members[1], space);
        collectImfs(space, sum.data());
    }
}

const char* targetName() { return hwy::TargetName(HWY_TARGET); }

} // namespace ecgait::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ecgait {

HWY_EXPORT(addBothMembers);
HWY_EXPORT(targetName);

void addMemberPair(const MemberPair& pair, SiftWorkspace& workspace) {
    HWY_DYNAMIC_DISPATCH(addBothMembers)(pair, workspace);
}

std::string eemdInstructionSet() {
    const std::string name = HWY_DYNAMIC_DISPATCH(targetName)();
    return name.starts_with("AVX3") ? "AVX-512" : name;
}

} // namespace ecgait
#endif
