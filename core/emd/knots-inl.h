// Finds the extrema of a signal and lists them as the knots of its two envelopes.
#if defined(ECGAIT_EMD_KNOTS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ECGAIT_EMD_KNOTS_INL_H
#undef ECGAIT_EMD_KNOTS_INL_H
#else
#define ECGAIT_EMD_KNOTS_INL_H
#endif

#include "core/emd/extrema.h"
#include "core/emd/lanes-inl.h"
#include "core/emd/workspace.h"

#include <array>
#include <bit>
#include <cstring>

HWY_BEFORE_NAMESPACE();
namespace ecgait::HWY_NAMESPACE {

static_assert(std::endian::native == std::endian::little, "mask bytes are read as words");

/// Each envelope has a knot at either end of the signal, so the list opens and closes with two.
constexpr std::size_t endKnots = 2;

HWY_INLINE std::uint64_t bitsOf(hn::Mask<Floats> mask) {
    // Reading back more bytes than were written would stall the processor.
    std::conditional_t<(lanes > 8), std::uint16_t, std::uint8_t> bits = 0;
    std::array<std::uint8_t, 8> bytes; // NOLINT(*-member-init)
    hn::StoreMaskBits(floats, mask, bytes.data());
    std::memcpy(&bits, bytes.data(), sizeof bits);
    return bits;
}

HWY_INLINE std::uint64_t lowest(std::uint64_t bits, std::size_t count) {
    return count < 64 ? bits & ((std::uint64_t{1} << count) - 1) : bits;
}

/// Sets the bit in `turns` of each sample where `findExtrema` finds one, and counts them.
HWY_INLINE std::size_t markTurns(const float* signal, std::size_t samples, std::uint64_t* turns) {
    const std::size_t words = (samples + 63) / 64;
    std::size_t count = 0;
    std::uint64_t wasRising = 0;
    for (std::size_t word = 0; word < words; ++word) {
        std::uint64_t rising = 0;
        std::uint64_t level = 0;
        HWY_UNROLL(16)
        for (std::size_t bit = 0; bit < 64; bit += lanes) {
            const FloatVector here = load(signal + 64 * word + bit);
            const FloatVector next = load(signal + 64 * word + bit + 1);
            rising |= bitsOf(hn::Gt(next, here)) << bit;
            level |= bitsOf(hn::Eq(next, here)) << bit;
        }
        // A level run takes the direction before it: adding one to a run of set bits clears just that run.
        rising |= level & ~(level + (((rising << 1U) | wasRising) & level));
        std::uint64_t turning = rising ^ ((rising << 1U) | wasRising);
        wasRising = rising >> 63U;
        if (word == 0) {
            turning &= ~std::uint64_t{1};
        }
        if (word + 1 == words) {
            turning = lowest(turning, (samples - 1) % 64);
        }
        turns[word] = turning;
        count += hwy::PopCount(turning);
    }
    return count;
}

HWY_INLINE void listManyExtrema(const float* signal, SiftWorkspace& space) {
    float* positions = space.positions.data() + endKnots;
    float* values = space.values.data() + endKnots;
    const std::uint64_t* turns = space.turns.data();
    FloatVector position = hn::Iota(floats, 0);
    for (std::size_t first = 0, samples = space.samples; first < samples; first += 64) {
        const std::uint64_t turning = turns[first / 64];
        HWY_UNROLL(4)
        for (std::size_t bit = 0; bit < 64; bit += lanes) {
            const auto bytes = std::bit_cast<std::array<std::uint8_t, 8>>(turning >> bit);
            const auto mask = hn::LoadMaskBits(floats, bytes.data());
            hn::StoreU(hn::Compress(position, mask), floats, positions);
            hn::StoreU(hn::Compress(load(signal + first + bit), mask), floats, values);
            const std::size_t found = hwy::PopCount(lowest(turning >> bit, lanes));
            positions += found;
            values += found;
            position = hn::Add(position, all(lanes));
        }
    }
}

HWY_INLINE void listFewExtrema(const float* signal, SiftWorkspace& space) {
    float* positions = space.positions.data() + endKnots;
    float* values = space.values.data() + endKnots;
    const std::uint64_t* turns = space.turns.data();
    for (std::size_t first = 0, samples = space.samples; first < samples; first += 64) {
        for (std::uint64_t turning = turns[first / 64]; turning != 0; turning &= turning - 1) {
            const std::size_t sample = first + hwy::Num0BitsBelowLS1Bit_Nonzero64(turning);
            *positions++ = static_cast<float>(static_cast<std::int32_t>(sample));
            *values++ = signal[sample];
        }
    }
}

HWY_INLINE void addEndKnots(const float* signal, std::size_t extrema, SiftWorkspace& space) {
    float* positions = space.positions.data();
    float* values = space.values.data();
    const auto knot = [=](std::size_t index) { return Knot{positions[index], values[index]}; };
    const std::size_t tail = endKnots + extrema;
    const bool maximumFirst = values[endKnots] > values[endKnots + 1];

    const auto setEnd = [&](std::size_t index, std::size_t sample, std::size_t nearest, std::size_t next) {
        Knot end{static_cast<double>(sample), signal[sample]};
        if (next >= endKnots && next < tail) {
            const Envelope side = (index % 2 == 0) == maximumFirst ? Envelope::Upper : Envelope::Lower;
            end.value = envelopeEnd(side, end, knot(nearest), knot(next));
        }
        positions[index] = static_cast<float>(end.position);
        values[index] = static_cast<float>(end.value);
    };
    for (std::size_t i = 0; i < endKnots; ++i) {
        setEnd(i, 0, i + 2, i + 4);
        setEnd(tail + i, space.samples - 1, tail + i - 2, tail + i - 4);
    }
}

/// Returns the number of knots, or 0 if the signal is only a trend.
HWY_INLINE std::size_t listKnots(const float* signal, SiftWorkspace& space) {
    const std::size_t extrema = markTurns(signal, space.samples, space.turns.data());
    if (extrema < fewestExtremaToSift) {
        return 0;
    }
    // Narrower instruction sets have no compress instruction, and its stand-in is slower than a plain loop.
    if (lanes == 16 && extrema * lanes > space.samples) {
        listManyExtrema(signal, space);
    } else {
        listFewExtrema(signal, space);
    }
    addEndKnots(signal, extrema, space);
    return extrema + 2 * endKnots;
}

} // namespace ecgait::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
