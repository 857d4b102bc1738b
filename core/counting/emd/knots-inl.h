// Finds the extrema of a signal and lists them as the knots of its two envelopes.
#if defined(ECGAIT_EMD_KNOTS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ECGAIT_EMD_KNOTS_INL_H
#undef ECGAIT_EMD_KNOTS_INL_H
#else
#define ECGAIT_EMD_KNOTS_INL_H
#endif

#include "core/counting/emd/extrema.h"
#include "core/counting/emd/lanes-inl.h"
#include "core/counting/emd/workspace.h"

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

/// The bits of one vector, from bit `first` of `word` on.
HWY_INLINE std::uint64_t bitsFrom(const std::uint64_t* word, std::size_t first) {
    std::conditional_t<(lanes > 8), std::uint16_t, std::uint8_t> bits = 0;
    std::memcpy(&bits, reinterpret_cast<const std::uint8_t*>(word) + first / 8, sizeof bits);
    return lowest(bits >> (first % 8), lanes);
}

/// Gives each level run in the 64 samples from `signal` the direction that led into it.
HWY_INLINE std::uint64_t withLevelRuns(const float* signal, std::uint64_t rising, std::uint64_t earlierRising) {
    std::uint64_t level = 0;
    for (std::size_t bit = 0; bit < 64; bit += lanes) {
        level |= bitsOf(hn::Eq(load(signal + bit + 1), load(signal + bit))) << bit;
    }
    // Adding one to a run of set bits clears just that run.
    return rising | (level & ~(level + (((rising << 1U) | (earlierRising >> 63U)) & level)));
}

HWY_NOINLINE void markRises(const float* signal, std::size_t wordCount, std::uint64_t* rises) {
    for (const std::uint64_t* end = rises + wordCount; rises != end; ++rises, signal += 64) {
        auto anyLevel = hn::FirstN(floats, 0);
        HWY_UNROLL(16)
        for (std::size_t bit = 0; bit < 64; bit += lanes) {
            const FloatVector here = load(signal + bit);
            const FloatVector next = load(signal + bit + 1);
            anyLevel = hn::Or(anyLevel, hn::Eq(next, here));
            if constexpr (lanes >= 8) {
                hn::StoreMaskBits(floats, hn::Gt(next, here), reinterpret_cast<std::uint8_t*>(rises) + bit / 8);
            } else {
                *rises = lowest(*rises, bit) | (bitsOf(hn::Gt(next, here)) << bit);
            }
        }
        if (HWY_UNLIKELY(!hn::AllFalse(floats, anyLevel))) {
            *rises = withLevelRuns(signal, *rises, *(rises - 1));
        }
    }
}

/// Sets the bit in `turns` of each sample where `findExtrema` finds one, and counts them.
HWY_NOINLINE std::size_t markTurns(const float* signal, SiftWorkspace& space) {
    const std::size_t wordCount = (space.samples + 63) / 64;
    markRises(signal, wordCount, space.rises.data());
    const std::uint64_t* rises = space.rises.data();
    std::uint64_t* turns = space.turns.data();
    const hn::CappedTag<std::uint64_t, 8> wide;
    for (std::size_t word = 0; word < wordCount; word += hn::Lanes(wide)) {
        const auto rising = hn::Load(wide, rises + word);
        const auto wasRising = hn::Or(hn::ShiftLeft<1>(rising), hn::ShiftRight<63>(hn::LoadU(wide, rises + word - 1)));
        hn::Store(hn::Xor(rising, wasRising), wide, turns + word);
    }
    turns[0] &= ~std::uint64_t{1};
    turns[wordCount - 1] = lowest(turns[wordCount - 1], (space.samples - 1) % 64);
    std::size_t count = 0;
    HWY_UNROLL(4)
    for (std::size_t word = 0; word < wordCount; ++word) {
        count += hwy::PopCount(turns[word]);
    }
    return count;
}

/// For each byte, the numbers of its set bits.
alignas(64) constexpr auto setBits = [] {
    std::array<std::array<std::uint8_t, 8>, 256> table{};
    for (unsigned bits = 0; bits < table.size(); ++bits) {
        for (unsigned left = bits, found = 0; left != 0; left &= left - 1) {
            table[bits][found++] = static_cast<std::uint8_t>(std::countr_zero(left));
        }
    }
    return table;
}();

/// Moves the positions and values of the turning lanes to the front.
HWY_INLINE void storeTurning(std::uint64_t turning, FloatVector start, FloatVector samples, float* positions,
                             float* values) {
    if constexpr (lanes == 16) {
        const auto bytes = std::bit_cast<std::array<std::uint8_t, 8>>(turning);
        const auto mask = hn::LoadMaskBits(floats, bytes.data());
        hn::StoreU(hn::Compress(hn::Add(start, laneNumbers()), mask), floats, positions);
        hn::StoreU(hn::Compress(samples, mask), floats, values);
    } else {
        // Narrower instruction sets cannot compress.
        const auto offsets = hn::PromoteTo(ints, hn::Load(hn::Rebind<std::uint8_t, Floats>(), setBits[turning].data()));
        hn::StoreU(hn::Add(start, hn::ConvertTo(floats, offsets)), floats, positions);
        hn::StoreU(hn::TableLookupLanes(samples, hn::IndicesFromVec(floats, offsets)), floats, values);
    }
}

HWY_NOINLINE void listManyExtrema(const float* signal, SiftWorkspace& space) {
    float* positions = space.positions.data() + endKnots;
    float* values = space.values.data() + endKnots;
    const std::uint64_t* turns = space.turns.data();
    FloatVector position = all(0.0F);
    for (std::size_t first = 0, samples = space.samples; first < samples; first += 64) {
        HWY_UNROLL(8)
        for (std::size_t bit = 0; bit < 64; bit += lanes) {
            const std::uint64_t here = bitsFrom(turns + first / 64, bit);
            storeTurning(here, position, load(signal + first + bit), positions, values);
            const std::size_t found = hwy::PopCount(here);
            positions += found;
            values += found;
            position = hn::Add(position, all(lanes));
        }
    }
}

/// Takes `batch` from a word whether it has them or not, which keeps the branch predictable.
template <std::size_t batch>
HWY_NOINLINE void listFewExtrema(const float* signal, std::size_t extrema, SiftWorkspace& space) {
    std::uint32_t* next = space.turningSamples.data();
    const std::uint64_t* turns = space.turns.data();
    for (std::size_t first = 0, samples = space.samples; first < samples; first += 64) {
        std::uint64_t turning = turns[first / 64];
        std::uint32_t* const end = next + hwy::PopCount(turning);
        do {
            HWY_UNROLL(8)
            for (std::size_t i = 0; i < batch; ++i) {
                *next++ = static_cast<std::uint32_t>(first + static_cast<std::size_t>(std::countr_zero(turning)));
                turning &= turning - 1;
            }
        } while (turning != 0);
        next = end;
    }
    float* positions = space.positions.data() + endKnots;
    float* values = space.values.data() + endKnots;
    const std::uint32_t* samples = space.turningSamples.data();
    for (std::size_t i = 0; i < extrema; i += lanes) {
        hn::StoreU(hn::ConvertTo(floats, hn::BitCast(ints, hn::Load(hn::RebindToUnsigned<Floats>(), samples + i))),
                   floats, positions + i);
    }
    HWY_UNROLL(4)
    for (std::size_t i = 0; i < extrema; ++i) {
        values[i] = signal[samples[i]];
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
    const std::size_t extrema = markTurns(signal, space);
    if (extrema < fewestExtremaToSift) {
        return 0;
    }
    const std::size_t usualDistance = space.samples / extrema;
    if (usualDistance < lanes + 2) {
        listManyExtrema(signal, space);
    } else if (usualDistance < 20) {
        listFewExtrema<8>(signal, extrema, space);
    } else if (usualDistance < 70) {
        listFewExtrema<4>(signal, extrema, space);
    } else {
        listFewExtrema<2>(signal, extrema, space);
    }
    addEndKnots(signal, extrema, space);
    return extrema + 2 * endKnots;
}

} // namespace ecgait::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
