#pragma once
#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace ecgait {

struct Counter;
extern const Counter trackerCounter;
extern const Counter publishedCounter;

/// What can speak against a method's count; see caveats.h.
enum class Caveat : std::uint8_t { Doubt, StepsAtRest };

struct MethodInfo {
    std::string_view key; ///< on the command line and in JSON, so never renamed
    std::string_view title;
    const Counter* counter; ///< several methods may come from one pass of the same counter
    Caveat caveat;
    bool isMain = false; ///< a report gives it a chart of agreement
};

/// The ways to count steps from an ECG. Flags, JSON, tables and reports all follow these rows.
inline constexpr std::array methodTable{
    MethodInfo{"tracker", "Tracker", &trackerCounter, Caveat::Doubt, true},
    MethodInfo{"imf-select", "IMF selection", &publishedCounter, Caveat::StepsAtRest, true},
    MethodInfo{"imf6", "IMF 6", &publishedCounter, Caveat::StepsAtRest},
    MethodInfo{"imf7", "IMF 7", &publishedCounter, Caveat::StepsAtRest},
};

/// The number of a row. Only those that some code singles out need a name.
enum class Method : std::uint8_t { Tracker, ImfSelect, Imf6, Imf7 };

inline constexpr Method defaultMethod = Method::Tracker;
inline constexpr auto allMethods = [] {
    std::array<Method, methodTable.size()> methods{};
    for (std::size_t row = 0; row < methods.size(); ++row) {
        methods.at(row) = static_cast<Method>(row);
    }
    return methods;
}();

constexpr const MethodInfo& infoOf(Method method) { return methodTable.at(static_cast<std::size_t>(method)); }
constexpr std::string_view nameOf(Method method) { return infoOf(method).key; }
constexpr std::string_view titleOf(Method method) { return infoOf(method).title; }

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
