// Follows "Database File Format" at sqlite.org: leaf pages of tables, overflow chains and records.
#include "core/files/session/loose_blocks.h"

#include "core/signal/bytes.h"
#include "core/signal/text.h"

#include <algorithm>
#include <array>
#include <bit>
#include <optional>

namespace ecgait {
namespace {

/// Ours never need the ninth byte, which has other rules.
std::uint64_t takeVarint(std::string_view& bytes) {
    std::uint64_t value = 0;
    std::uint64_t byte = 0x80;
    for (int count = 0; count < 8 && byte >= 0x80; ++count) {
        byte = littleEndian(takeUpTo(bytes, 1));
        value = value << 7U | (byte & 0x7FU);
    }
    return value;
}

/// SQLite stores a whole number in a column of reals as an integer.
std::optional<double> takeNumber(std::string_view& body, std::uint64_t type) {
    constexpr std::array<std::size_t, 6> widths{0, 1, 2, 3, 4, 6};
    if (type == 7) {
        return std::bit_cast<double>(bigEndian(takeUpTo(body, 8)));
    }
    if (type >= 1 && type < widths.size()) {
        return signExtended(bigEndian(takeUpTo(body, widths.at(type))), 8 * static_cast<unsigned>(widths.at(type)));
    }
    return type == 8 || type == 9 ? std::optional(type == 9 ? 1.0 : 0.0) : std::nullopt;
}

std::optional<StoredBlock> blockInRecord(std::string_view record) {
    std::string_view header = record;
    std::string_view body = record.substr(std::min<std::uint64_t>(takeVarint(header), record.size()));
    std::array<std::uint64_t, 6> types{};
    std::ranges::generate(types, [&] { return takeVarint(header); });
    const bool hasPlace = header.size() > body.size(); // rows of format 1 end with the samples
    const std::uint64_t placeType = hasPlace ? takeVarint(header) : 13;
    const std::uint64_t siteType = hasPlace ? takeVarint(header) : 8;
    const auto isText = [](std::uint64_t type) { return type >= 13 && type % 2 == 1; };
    if (header.size() != body.size() || types[0] != 0 || !isText(types[1]) || !isText(types[2]) || types[5] < 12 ||
        !isText(placeType)) {
        return std::nullopt;
    }
    const std::string_view stream = takeUpTo(body, (types[1] - 13) / 2);
    const std::string_view unit = takeUpTo(body, (types[2] - 13) / 2);
    const std::optional<double> start = takeNumber(body, types[3]);
    const std::optional<double> rate = takeNumber(body, types[4]);
    const std::string_view samples = takeUpTo(body, (types[5] - 12) / 2);
    const std::string_view place = takeUpTo(body, (placeType - 13) / 2);
    const std::optional<double> site = takeNumber(body, siteType);
    if (!start || !rate || !site || samples.size() != (types[5] - 12) / 2 || !body.empty()) {
        return std::nullopt;
    }
    return StoredBlock{stream, unit, *start, *rate, samples, hasPlace ? place : "chest", *site};
}

struct LooseCell {
    std::uint64_t offset;
    std::uint64_t length;
};

/// Empty if part of it is lost. `budget` is what may still be read: no byte belongs to two rows.
std::string recordAt(InputFile& file, LooseCell cell, std::uint64_t pageSize, std::uint64_t& budget) {
    if (cell.length > budget) {
        return {};
    }
    const std::uint64_t least = (pageSize - 12) * 32 / 255 - 23;
    std::uint64_t local = cell.length;
    if (local > pageSize - 35) {
        local = least + (cell.length - least) % (pageSize - 4);
        local = local > pageSize - 35 ? least : local;
    }
    std::string record = file.read(cell.offset, local);
    for (std::uint64_t next = bigEndian(file.read(cell.offset + local, 4)); record.size() < cell.length && next > 0;) {
        const std::uint64_t wanted = std::min(pageSize - 4, cell.length - record.size());
        const std::string page = file.read((next - 1) * pageSize, 4 + wanted);
        next = page.size() == 4 + wanted ? bigEndian(page.substr(0, 4)) : 0;
        record += page.substr(std::min<std::size_t>(4, page.size()));
    }
    budget -= record.size();
    return record.size() == cell.length ? record : std::string();
}

} // namespace

void forEachLooseBlock(InputFile& file, const std::function<void(const StoredBlock&)>& use) {
    constexpr char tableLeaf = 0x0D;
    const std::uint64_t stated = bigEndian(file.read(16, 2));
    const std::uint64_t pageSize = stated == 1 ? 65536 : stated;
    std::multimap<std::uint64_t, LooseCell> cells; // other tables use the same row numbers
    for (std::uint64_t offset = pageSize; pageSize >= 512 && offset + pageSize <= file.size(); offset += pageSize) {
        const std::string bytes = file.read(offset, pageSize);
        const std::string_view page = bytes;
        const std::uint64_t count = page[0] == tableLeaf ? std::min(bigEndian(page.substr(3, 2)), pageSize / 8) : 0;
        for (std::uint64_t i = 0; i < count; ++i) {
            std::string_view cell = page.substr(std::min(bigEndian(page.substr(8 + 2 * i, 2)), pageSize));
            const std::uint64_t length = takeVarint(cell);
            const std::uint64_t row = takeVarint(cell);
            cells.emplace(row, LooseCell{offset + pageSize - cell.size(), length});
        }
    }
    std::uint64_t budget = 2 * file.size();
    std::optional<std::uint64_t> lastRow;
    for (const auto& [row, cell] : cells) {
        const std::string record = row == lastRow ? std::string() : recordAt(file, cell, pageSize, budget);
        if (const std::optional<StoredBlock> block = blockInRecord(record)) {
            lastRow = row;
            use(*block);
        }
    }
}

} // namespace ecgait
