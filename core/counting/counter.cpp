#include "core/counting/counter.h"

namespace ecgait {

std::vector<std::vector<Method>> methodsByCounter(std::optional<Method> only) {
    std::vector<std::vector<Method>> groups;
    for (const Method method : allMethods) {
        const auto sharesCounter = [method](Method other) { return &counterOf(other) == &counterOf(method); };
        if (sharesCounter(only.value_or(method))) {
            const auto group = std::ranges::find_if(groups, sharesCounter, [](const auto& known) { return known[0]; });
            (group == groups.end() ? groups.emplace_back() : *group).push_back(method);
        }
    }
    return groups;
}

} // namespace ecgait
