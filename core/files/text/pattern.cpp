#include "core/files/text/pattern.h"

#include "core/signal/error.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include <memory>

namespace ecgait {

const pcre2_code* compiledPattern(const char* source) {
    constexpr auto flags = PCRE2_CASELESS | PCRE2_DOTALL | PCRE2_DOLLAR_ENDONLY;
    int error = 0;
    std::size_t place = 0;
    auto* code = pcre2_compile(reinterpret_cast<PCRE2_SPTR>(source), PCRE2_ZERO_TERMINATED, flags, &error, &place, {});
    pcre2_jit_compile(code, PCRE2_JIT_COMPLETE);
    return code != nullptr ? code : throw std::logic_error(source);
}

Match matchOf(const pcre2_code* code, std::string_view text) {
    thread_local const std::shared_ptr<pcre2_match_data> data(pcre2_match_data_create(5, {}), pcre2_match_data_free);
    const int count = pcre2_match(code, reinterpret_cast<PCRE2_SPTR>(text.data()), text.size(), 0, 0, data.get(), {});
    if (count < PCRE2_ERROR_NOMATCH) {
        throw Error("a line is too long or too intricate to be read");
    }
    const auto group = [&, ends = pcre2_get_ovector_pointer(data.get())](std::ptrdiff_t i) {
        return i < count && ends[2 * i] != PCRE2_UNSET ? text.substr(0, ends[2 * i + 1]).substr(ends[2 * i]) : "";
    };
    const std::string_view rest = count > 0 ? std::string_view(group(0).end(), text.end()) : text;
    return {{{group(0), group(1), group(2), group(3), group(4)}}, rest, count > 0};
}

} // namespace ecgait
