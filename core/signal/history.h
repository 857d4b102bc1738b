#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <span>
#include <vector>

namespace ecgait {

/// The recent part of an endless sequence, in one piece of memory. Items keep their numbers when older ones go.
template <typename T> class History {
public:
    [[nodiscard]] std::int64_t first() const { return m_first; }
    /// One past the newest.
    [[nodiscard]] std::int64_t last() const { return m_first + static_cast<std::int64_t>(m_items.size()); }
    [[nodiscard]] bool empty() const { return m_items.empty(); }

    [[nodiscard]] T& operator[](std::int64_t number) { return m_items[indexOf(number)]; }
    [[nodiscard]] const T& operator[](std::int64_t number) const { return m_items[indexOf(number)]; }
    /// The first or the newest item, for a number beyond them.
    [[nodiscard]] const T& nearest(std::int64_t number) const {
        return (*this)[std::clamp(number, first(), last() - 1)];
    }
    /// As much of the range as there is.
    [[nodiscard]] std::span<const T> between(std::int64_t from, std::int64_t to) const {
        from = std::clamp(from, first(), last());
        return std::span(m_items).subspan(static_cast<std::size_t>(from - m_first),
                                          static_cast<std::size_t>(std::clamp(to, from, last()) - from));
    }

    void push(T item) { m_items.push_back(std::move(item)); }
    void append(std::span<const T> items) { m_items.insert(m_items.end(), items.begin(), items.end()); }
    /// Frees older items once they are the larger half, so that moving the rest costs little.
    void keepFrom(std::int64_t number) {
        if (number = std::min(number, last()); number - first() > last() - number) {
            m_items.erase(m_items.begin(), m_items.begin() + (number - first()));
            m_first = number;
        }
    }

private:
    [[nodiscard]] std::size_t indexOf(std::int64_t number) const {
        assert(first() <= number && number < last());
        return static_cast<std::size_t>(number - m_first);
    }

    std::vector<T> m_items;
    std::int64_t m_first = 0;
};

} // namespace ecgait
