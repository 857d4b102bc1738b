#include "core/emd/member_pair.h"

#include "core/emd/noise.h"

#include <numbers>

// Vectors of unknown width cannot be members of a struct; processors that have them run NEON as well.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/emd/member_pair.cpp"
#include <hwy/foreach_target.h> // must come before highway.h

#include "core/emd/envelope-inl.h"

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

/// `NoiseStream::at`, a vector at a time.
void drawNoise(const NoiseStream& stream, std::int64_t firstSample, SiftWorkspace& space) {
    WordVector sample =
        hn::Add(hn::Iota(words, 0), hn::Set(words, static_cast<std::uint32_t>(firstSample) + stream.counterKey));
    for (std::size_t i = 0; i < space.samples; i += lanes) {
        const WordVector counter = mix(sample);
        const FloatVector radius = hn::Sqrt(hn::Mul(all(-2.0F), hn::Log(floats, uniform(counter, stream.radiusKey))));
        const FloatVector angle = hn::Mul(all(2.0F * std::numbers::pi_v<float>), uniform(counter, stream.angleKey));
        store(hn::Mul(radius, hn::Cos(floats, angle)), space.noise.data() + i);
        sample = hn::Add(sample, hn::Set(words, lanes));
    }
}

/// Rounds each term to a multiple of 2^-28 first. Sums of those are exact in `double`, so their order, and with it
/// the number of threads, cannot change a bit of the result.
void addExactly(const float* terms, std::size_t count, double* sums) {
    const hn::CappedTag<double, 8> doubles;
    const hn::Rebind<float, decltype(doubles)> narrow;
    const auto rounder = hn::Set(doubles, 0x1.8p24);
    for (std::size_t i = 0; i < count; i += hn::Lanes(doubles)) {
        const auto term = hn::Sub(hn::Add(hn::PromoteTo(doubles, hn::Load(narrow, terms + i)), rounder), rounder);
        hn::Store(hn::Add(hn::Load(doubles, sums + i), term), doubles, sums + i);
    }
}

/// Sifts `space.rest` into `space.imf`. False if there is no oscillation left.
bool extractImf(int sifts, SiftWorkspace& space) {
    const float* signal = space.rest.data();
    for (int sift = 0; sift < sifts; ++sift) {
        const std::size_t knots = listKnots(signal, space);
        if (knots == 0) {
            return sift > 0;
        }
        subtractMeanEnvelope(signal, fitMeanEnvelope(knots, space), space, space.imf.data());
        signal = space.imf.data();
    }
    return true;
}

void addMember(const MemberPair& pair, float noiseGain, SiftWorkspace& space) {
    const std::size_t samples = space.samples;
    float* rest = space.rest.data();
    const float* imf = space.imf.data();
    for (std::size_t i = 0; i < samples; i += lanes) {
        store(hn::MulAdd(all(noiseGain), load(space.noise.data() + i), load(pair.signal.data() + i)), rest + i);
    }
    for (PaddedArray<double>& sum : space.sums) {
        if (!extractImf(pair.settings.sifts, space)) {
            return;
        }
        addExactly(imf, samples, sum.data());
        for (std::size_t i = 0; i < samples; i += lanes) {
            store(hn::Sub(load(rest + i), load(imf + i)), rest + i);
        }
    }
}

} // namespace

void addBothMembers(const MemberPair& pair, SiftWorkspace& space) {
    drawNoise(NoiseStream(pair.settings.seed, pair.number), pair.firstSample, space);
    const auto gain = static_cast<float>(pair.settings.noise);
    addMember(pair, gain, space);
    if (2 * pair.number + 1 < pair.settings.ensemble) {
        addMember(pair, -gain, space);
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
