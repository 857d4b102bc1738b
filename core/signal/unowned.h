#pragma once
#include <memory>

namespace ecgait {

/// For what outlives every copy of the pointer.
template <typename Thing> [[nodiscard]] std::shared_ptr<const Thing> unowned(const Thing& thing) {
    return {std::shared_ptr<const Thing>(), &thing};
}

} // namespace ecgait
