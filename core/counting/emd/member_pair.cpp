#include "core/counting/emd/member_pair.h"

#include "core/signal/noise.h"

#include <numbers>

// Vectors of unknown width cannot be members of a struct; processors that have them run NEON as well.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/counting/emd/member_pair.cpp"
#include <hwy/foreach_target.h> // must come before highway.h

#include "core/counting/emd/envelope-inl.h"
#include "core/counting/emd/subtraction-inl.h"

#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace ecgait::HWY_NAMESPACE {
namespace {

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
        store(hn::MulAdd(gain, noise, load(pair.signal.data() + i)), space.rests[0].data() + i);
        store(hn::NegMulAdd(gain, noise, load(pair.signal.data() + i)), space.rests[1].data() + i);
        sample = hn::Add(sample, hn::Set(words, lanes));
    }
}

/// Takes one IMF from `rest`, unless there is no oscillation left.
void removeImf(int sifts, float* rest, SiftWorkspace& space) {
    float* imf = space.imf.data();
    const float* signal = rest;
    for (int sift = 0; sift < sifts; ++sift) {
        const std::size_t knots = listKnots(signal, space);
        if (knots == 0) {
            break;
        }
        fitEnvelopes(knots, space);
        subtractMeanEnvelope(signal, knots, space, imf);
        signal = imf;
    }
    for (std::size_t i = 0, samples = signal == imf ? space.samples : 0; i < samples; i += lanes) {
        store(hn::Sub(load(rest + i), load(imf + i)), rest + i);
    }
}

void keepEverySecond(float* rest, const SiftGrid& grid) {
    for (std::size_t i = 0; i < grid.samples; i += lanes) {
        const float* from = rest + grid.offset + 2 * i;
#if HWY_TARGET == HWY_SCALAR
        store(load(from), rest + i);
#else
        store(hn::ConcatEven(floats, load(from + lanes), load(from)), rest + i);
#endif
    }
}

/// Adds the rests of both members to `sums`.
///
/// Each term is rounded to a multiple of 2^-28 first. Sums of those are exact in `double`, so their order, and with it
/// the number of threads, cannot change a bit of the result.
HWY_NOINLINE void addRests(const SiftWorkspace& space, double* sums) {
    const hn::CappedTag<double, 8> doubles;
    const hn::Rebind<float, decltype(doubles)> narrow;
    const auto rounder = hn::Set(doubles, 0x1.8p24);
    const std::array rests{space.rests[0].data(), space.rests[1].data()};
    for (std::size_t i = 0, samples = space.samples; i < samples; i += hn::Lanes(doubles)) {
        const auto both = hn::Add(hn::Load(narrow, rests[0] + i), hn::Load(narrow, rests[1] + i));
        const auto term = hn::Sub(hn::Add(hn::PromoteTo(doubles, both), rounder), rounder);
        hn::Store(hn::Add(hn::Load(doubles, sums + i), term), doubles, sums + i);
    }
}

} // namespace

void addBothMembers(const MemberPair& pair, SiftWorkspace& space) {
    space.samples = pair.grids.front().samples;
    addNoise(pair, space);
    if (2 * pair.number + 1 == pair.settings.ensemble) {
        // The last of an odd ensemble has no partner.
        std::fill_n(space.rests[1].data(), space.samples, 0.0F);
    }
    addRests(space, space.restSums.front().data());
    for (std::size_t next = 1; next < pair.grids.size(); ++next) {
        for (PaddedArray<float>& rest : space.rests) {
            removeImf(pair.settings.sifts, rest.data(), space);
            if (pair.grids[next].halved) {
                keepEverySecond(rest.data(), pair.grids[next]);
            }
        }
        space.samples = pair.grids[next].samples;
        addRests(space, space.restSums[next].data());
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
