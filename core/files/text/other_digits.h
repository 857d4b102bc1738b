#pragma once
// Digits as Japanese, Arabic, Persian and Hindi keyboards and programs write them, in UTF-8. Full-width letters count
// as such digits.
#include <string>
#include <string_view>

namespace ecgait {

[[nodiscard]] bool hasOtherDigits(std::string_view text);
/// With ASCII for such digits and for the signs that go with them, and without invisible marks of direction.
[[nodiscard]] std::string withPlainDigits(std::string_view text);

} // namespace ecgait
