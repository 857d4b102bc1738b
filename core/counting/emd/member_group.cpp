#include "core/counting/emd/member_group.h"

#include "core/signal/noise.h"

#include <algorithm>
#include <array>
#include <numbers>

// Vectors of unknown width cannot be members of a struct; processors that have them run NEON as well.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/counting/emd/member_group.cpp"
#include <hwy/foreach_target.h> // must come before highway.h

#include "core/counting/emd/substitution-inl.h"

#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace ecgait::HWY_NAMESPACE {
namespace {

WordVector mix(WordVector bits) {
    bits = hn::Mul(hn::Xor(bits, hn::ShiftRight<16>(bits)), hn::Set(words, NoiseStream::firstMultiplier));
    bits = hn::Mul(hn::Xor(bits, hn::ShiftRight<15>(bits)), hn::Set(words, NoiseStream::secondMultiplier));
    return hn::Xor(bits, hn::ShiftRight<16>(bits));
}

FloatVector uniform(WordVector counter, WordVector key) {
    const WordVector bits = hn::ShiftRight<8>(mix(hn::Xor(counter, key)));
    return hn::MulAdd(hn::ConvertTo(floats, hn::BitCast(ints, bits)), all(0x1p-24F), all(0x1p-24F));
}

/// A pair needs its noise only once, so its two lanes draw that of two samples.
constexpr std::ptrdiff_t samplesAtOnce = lanes > 1 ? 2 : 1;

/// Fills `space.imf` with the noise of `NoiseStream::at`. Several short loops keep the processor busier than one long
/// one.
HWY_NOINLINE void drawNoise(std::int64_t firstSample, std::uint32_t seed, std::size_t firstMember,
                            SiftWorkspace& space) {
    std::array<std::array<std::uint32_t, lanes>, 3> keys{};
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        const NoiseStream stream(seed, static_cast<int>((firstMember + lane) / 2));
        keys[0][lane] =
            stream.counterKey + static_cast<std::uint32_t>(firstSample) + static_cast<std::uint32_t>(lane % 2);
        keys[1][lane] = stream.radiusKey;
        keys[2][lane] = stream.angleKey;
    }
    float* noise = space.imf.data();
    const auto samples = static_cast<std::ptrdiff_t>(space.samples);
    WordVector sample = hn::LoadU(words, keys[0].data());
    std::array<FloatVector, blockSamples> radii;  // NOLINT(*-member-init)
    std::array<FloatVector, blockSamples> angles; // NOLINT(*-member-init)
    for (std::ptrdiff_t first = 0; first * samplesAtOnce < samples; first += blockSamples) {
        for (std::size_t i = 0; i < radii.size(); ++i) {
            const WordVector counter = mix(sample);
            radii[i] = uniform(counter, hn::LoadU(words, keys[1].data()));
            angles[i] =
                hn::Mul(all(2.0F * std::numbers::pi_v<float>), uniform(counter, hn::LoadU(words, keys[2].data())));
            sample = hn::Add(sample, hn::Set(words, static_cast<std::uint32_t>(samplesAtOnce)));
        }
        for (FloatVector& radius : radii) {
            radius = hn::Mul(all(-2.0F), hn::Log(floats, radius));
        }
        for (std::ptrdiff_t i = 0; i < blockSamples; ++i) {
            const auto place = static_cast<std::size_t>(i);
            store(hn::Mul(hn::Sqrt(radii[place]), hn::Cos(floats, angles[place])), noise, first + i);
        }
    }
}

template <Spacing spacing> void removeImfWith(int sifts, SiftWorkspace& space) {
    float* rest = space.rest.data();
    float* imf = space.imf.data();
    const Eliminated first = eliminate<spacing>(rest, space);
    if (hn::AllTrue(floats, first.isTrend)) {
        return;
    }
    substitute<spacing>(rest, first, space, imf);
    for (int sift = 1; sift < sifts; ++sift) {
        substitute<spacing>(imf, eliminate<spacing>(imf, space), space, imf);
    }
    for (std::ptrdiff_t i = 0, samples = static_cast<std::ptrdiff_t>(space.samples); i < samples; ++i) {
        store(hn::Sub(load(rest, i), hn::IfThenZeroElse(first.isTrend, load(imf, i))), rest, i);
    }
}

} // namespace

void startMembers(std::span<const float> signal, std::int64_t firstSample, std::uint32_t seed, float size,
                  std::size_t firstMember, SiftWorkspace& space) {
    drawNoise(firstSample, seed, firstMember, space);
    const auto isOdd = hn::TestBit(hn::Iota(ints, static_cast<std::int32_t>(firstMember)), hn::Set(ints, 1));
    const FloatVector gain = hn::IfThenElse(hn::RebindMask(floats, isOdd), all(-size), all(size));
    const float* drawn = space.imf.data();
    float* rest = space.rest.data();
    std::ptrdiff_t i = 0;
    for (const float sample : signal) {
#if HWY_TARGET == HWY_SCALAR
        const FloatVector noise = load(drawn, i / samplesAtOnce);
#else
        const FloatVector both = load(drawn, i / samplesAtOnce);
        const FloatVector noise = i % 2 == 0 ? hn::DupEven(both) : hn::DupOdd(both);
#endif
        store(hn::MulAdd(gain, noise, all(sample)), rest, i++);
    }
}

void removeImfOfMembers(std::size_t number, int sifts, SiftWorkspace& space) {
    constexpr std::size_t firstWideImf = 3;
    (number < firstWideImf ? removeImfWith<Spacing::Close> : removeImfWith<Spacing::Wide>)(sifts, space);
}

void keepEverySecond(float* rests, std::size_t offset, std::size_t kept) {
    for (std::ptrdiff_t i = 0; i < static_cast<std::ptrdiff_t>(kept); ++i) {
        store(load(rests, static_cast<std::ptrdiff_t>(offset) + 2 * i), rests, i);
    }
}

/// Each term is rounded to a multiple of 2^-28 first. Sums of those are exact in `double`.
void addUpMembers(const float* rests, std::size_t members, std::span<double> sums) {
    constexpr double rounder = 0x1.8p24;
    const LaneMask isMember = hn::FirstN(floats, std::min<std::size_t>(lanes, members));
    std::ptrdiff_t i = 0;
    for (double& sum : sums) {
        const double term = hn::GetLane(hn::SumOfLanes(floats, hn::IfThenElseZero(isMember, load(rests, i++))));
        sum += term + rounder - rounder;
    }
}

std::size_t laneCount() { return lanes; }

const char* targetName() { return hwy::TargetName(HWY_TARGET); }

} // namespace ecgait::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ecgait {

HWY_EXPORT(startMembers);
HWY_EXPORT(removeImfOfMembers);
HWY_EXPORT(keepEverySecond);
HWY_EXPORT(addUpMembers);
HWY_EXPORT(laneCount);
HWY_EXPORT(targetName);

std::size_t MemberGroup::size() { return HWY_DYNAMIC_DISPATCH(laneCount)(); }

void MemberGroup::start(std::span<const float> signal, std::int64_t firstSample, std::uint32_t seed, double noise,
                        std::size_t firstMember) {
    m_space.samples = signal.size();
    HWY_DYNAMIC_DISPATCH(startMembers)(signal, firstSample, seed, static_cast<float>(noise), firstMember, m_space);
}

void MemberGroup::resume(std::span<const float> earlierRests) {
    m_space.samples = earlierRests.size() / size();
    std::ranges::copy(earlierRests, m_space.rest.data());
}

void MemberGroup::removeImf(std::size_t number, int sifts) {
    HWY_DYNAMIC_DISPATCH(removeImfOfMembers)(number, sifts, m_space);
}

void MemberGroup::halve(std::size_t offset) {
    m_space.samples = (m_space.samples - offset + 1) / 2;
    HWY_DYNAMIC_DISPATCH(keepEverySecond)(m_space.rest.data(), offset, m_space.samples);
}

void MemberGroup::addRests(std::size_t members, std::span<double> sums) const {
    HWY_DYNAMIC_DISPATCH(addUpMembers)(m_space.rest.data() + (m_space.samples - sums.size()) * size(), members, sums);
}

std::string eemdInstructionSet() {
    const std::string name = HWY_DYNAMIC_DISPATCH(targetName)();
    return name.starts_with("AVX3") ? "AVX-512" : name;
}

} // namespace ecgait
#endif
