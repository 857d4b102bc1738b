#include "core/sources/belts/text_lines.h"

#include "core/signal/remedy.h"
#include "core/signal/text.h"

#include <fmt/core.h>

#include <utility>

namespace ecgait {
namespace {

constexpr std::size_t longestLine = 200;
constexpr std::size_t linesToRecognise = 10;
constexpr double largestValue = 1e10;
constexpr double mostSustainedG = 5.0;

/// The line's one or four numbers; none if it holds anything else.
std::vector<double> decodeLine(std::string_view line) {
    std::vector<double> numbers;
    if (line.size() > longestLine || trimmed(line).ends_with(',')) {
        return numbers;
    }
    for (line = trimmed(line); !line.empty();) {
        const std::optional<double> number = toNumber(trimmed(cutAt(line, ",\t")));
        if (!number || std::abs(*number) > largestValue) {
            return {};
        }
        numbers.push_back(*number);
    }
    return numbers.size() == 1 || numbers.size() == 4 ? numbers : std::vector<double>();
}

} // namespace

void LineStream::receive(std::string_view bytes, DecodedMessage& message) {
    for (const char byte : bytes) {
        if (byte == '\n' || byte == '\r') {
            if (std::exchange(m_sawLineEnd, true) && !m_line.empty() && m_line[0] != '#') {
                onLine(message);
            }
            m_line.clear();
        } else if (m_line.size() <= longestLine) {
            m_line += byte;
        }
    }
    flush(message);
}

void LineStream::onLine(DecodedMessage& message) {
    std::vector<double> row = decodeLine(m_line);
    if (m_columns == 0) {
        if (!m_rows.empty() && m_rows.back().size() != row.size()) {
            m_rows.clear();
        }
        if (!row.empty()) {
            m_rows.push_back(std::move(row));
        }
        if (m_rows.size() == linesToRecognise) {
            recognise(message);
        }
    } else if (row.size() == m_columns) {
        m_rows.push_back(std::move(row));
    } else {
        flush(message);
        ++m_count; // its time has passed all the same
        ++message.rejected;
    }
}

void LineStream::recognise(DecodedMessage& message) {
    double size = 0.0;
    for (const std::vector<double>& row : m_rows) {
        size += row.size() == 4 ? std::hypot(row[1], row[2], row[3]) / static_cast<double>(m_rows.size()) : 0.0;
    }
    if (!m_options.lineRate) {
        message.failure = {"it sends lines of text, which do not tell their sample rate: state it" +
                               wordsFor(Remedy::GiveLineRate),
                           true};
    } else if (m_options.lineRate < BeltOptions::lowestRate || m_options.lineRate > BeltOptions::highestRate) {
        message.failure = {fmt::format("a belt's {} must be from {:g} to {:g}",
                                       wordsFor(Remedy::CorrectLineRate, "rate"), BeltOptions::lowestRate.count(),
                                       BeltOptions::highestRate.count()),
                           true};
    } else if (size > mostSustainedG && !m_options.countsPerG && m_options.wants(Stream::Acceleration)) {
        message.failure = {
            fmt::format("its accelerometer reads about {:.3g}, which cannot be g: state the counts per g{}", size,
                        wordsFor(Remedy::GiveCountsPerG)),
            true};
    } else {
        m_columns = m_rows.front().size();
        return;
    }
    m_rows.clear();
}

void LineStream::flush(DecodedMessage& message) {
    if (m_columns == 0 || m_rows.empty()) {
        return;
    }
    const Hertz rate = *m_options.lineRate;
    SampleBlock ecg{Stream::Ecg, m_options.countsPerMillivolt ? Unit::Millivolts : Unit::Counts, {}, rate};
    SampleBlock acceleration{Stream::Acceleration, Unit::G, {}, rate};
    for (const std::vector<double>& row : m_rows) {
        ecg.values.push_back(static_cast<float>(row[0] / m_options.countsPerMillivolt.value_or(1.0)));
        for (std::size_t axis = 1; axis < row.size(); ++axis) {
            acceleration.values.push_back(static_cast<float>(row[axis] / m_options.countsPerG.value_or(1.0)));
        }
    }
    for (SampleBlock* block : {&ecg, &acceleration}) {
        if (!block->values.empty()) {
            message.packets.push_back({.block = std::move(*block),
                                       .stamp = static_cast<double>(m_count) / rate,
                                       .clock = Packet::Clock::None});
        }
    }
    m_count += m_rows.size();
    m_rows.clear();
}

} // namespace ecgait
