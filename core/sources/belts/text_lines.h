#pragma once
// Boards that print one sample a line: `ecg` or `ecg,x,y,z`.
#include "core/sources/belts/belt_options.h"
#include "core/sources/belts/device_protocol.h"

namespace ecgait {

/// Follows a byte stream that may begin anywhere and be cut anywhere.
class LineStream {
public:
    explicit LineStream(BeltOptions options) : m_options(std::move(options)) {}

    void receive(std::string_view bytes, DecodedMessage& message);

private:
    void onLine(DecodedMessage& message);
    void recognise(DecodedMessage& message);
    void flush(DecodedMessage& message);

    BeltOptions m_options;
    std::string m_line;
    bool m_sawLineEnd = false; // what comes before the first may be half a number
    std::size_t m_columns = 0; // once the stream is recognised
    std::vector<std::vector<double>> m_rows;
    std::size_t m_count = 0; // of the samples before the rows, with the damaged ones
};

} // namespace ecgait
