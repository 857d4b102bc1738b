#include "core/sources/belts/intake.h"

#include <fmt/core.h>

namespace ecgait {

void Intake::Account::add(const SampleBlock& block) {
    constexpr Seconds memory{10.0};
    const Seconds length = block.span().length();
    span = {unit ? span.start : block.start, block.end()};
    unit = block.unit;
    received += length;
    const double kept = std::exp(-length / memory);
    recentSamples = kept * recentSamples + static_cast<double>(block.size());
    recentTime = kept * recentTime + length;
}

std::vector<SampleBlock> Intake::take(std::vector<Packet> packets, Seconds arrival, bool mayBeLate) {
    // Of packets that come together, all but the last of each stream have been waiting.
    std::map<std::pair<Stream, std::uint8_t>, Seconds> waited;
    const auto waitOf = [&](const Packet& packet) -> Seconds& {
        return waited[{packet.block.stream, packet.block.site}];
    };
    for (const Packet& packet : packets) {
        waitOf(packet) += packet.block.span().length();
    }
    std::vector<SampleBlock> blocks;
    for (Packet& packet : packets) {
        const Seconds due = arrival - (waitOf(packet) -= packet.block.span().length());
        Account& account = packet.block.stream == Stream::Ecg ? m_ecg : m_acceleration;
        const bool isAccounted = packet.block.stream != Stream::Pressure;
        account.changedUnit = isAccounted && account.unit && account.unit != packet.block.unit;
        if (account.changedUnit) {
            continue;
        }
        const bool hasCrystal = packet.clock == Packet::Clock::Stamps;
        SampleBlock block = m_timeline.place(std::move(packet), {m_drift.atBeltsPace(due), mayBeLate});
        if (block.values.empty()) {
            continue;
        }
        if (!hasCrystal) {
            m_drift.correct(block, {due, mayBeLate});
        }
        if (isAccounted) {
            account.add(block);
            m_check.push(block);
        }
        blocks.push_back(std::move(block));
    }
    return blocks;
}

void Intake::report(SourceStatus& status) const {
    const Account& account = m_ecg.unit ? m_ecg : m_acceleration;
    status.warnings = m_check.warnings();
    status.seemsAbandoned = m_check.seemsAbandoned();
    if (!account.unit) {
        return;
    }
    const double rate = account.recentSamples / account.recentTime.count();
    const Seconds missing = account.span.length() - account.received;
    status.rate = Hertz(rate * m_drift.pace() / m_drift.implausiblePace().value_or(m_drift.pace()));
    status.lossPercent = missing.count() * rate < 0.5 ? 0.0 : 100.0 * (missing / account.span.length());
    if (m_drift.implausiblePace()) {
        status.warnings.push_back(fmt::format(
            "{:.0f} samples arrive a second, not the {:.0f} stated, so times are wrong", status.rate->count(), rate));
    } else if (const std::optional<Seconds> since = m_drift.refutedAt()) {
        status.warnings.push_back(fmt::format("samples arrive at {:.0f} % of the stated rate, so times before {:.0f} s "
                                              "are wrong; from there on the rate is corrected",
                                              100.0 / m_drift.pace(), since->count()));
    }
    if (account.changedUnit) {
        status.warnings.emplace_back("the ECG has changed its unit and is left out: connect anew");
    }
}

bool Intake::lacksAcceleration() const { return !m_acceleration.unit && m_ecg.received > Seconds(5.0); }

} // namespace ecgait
