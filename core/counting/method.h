#pragma once
#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace ecgait {

/// The ways to count steps from an ECG.
enum class Method : std::uint8_t { Tracker, ImfSelect, Imf6, Imf7 };

inline constexpr std::array allMethods{Method::Tracker, Method::ImfSelect, Method::Imf6, Method::Imf7};
inline constexpr std::array imfMethods{Method::ImfSelect, Method::Imf6, Method::Imf7};

/// As on the command line and in JSON.
constexpr std::string_view nameOf(Method method) {
    constexpr std::array<std::string_view, allMethods.size()> names{"tracker", "imf-select", "imf6", "imf7"};
    return names.at(static_cast<std::size_t>(method));
}

constexpr std::optional<Method> methodNamed(std::string_view name) {
    for (const Method method : allMethods) {
        if (nameOf(method) == name) {
            return method;
        }
    }
    return std::nullopt;
}

template <typename T> class PerMethod {
public:
    [[nodiscard]] T& operator[](Method method) { return m_values.at(static_cast<std::size_t>(method)); }
    [[nodiscard]] const T& operator[](Method method) const { return m_values.at(static_cast<std::size_t>(method)); }

private:
    std::array<T, allMethods.size()> m_values{};
};

} // namespace ecgait
