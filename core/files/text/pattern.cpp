#include "core/files/text/pattern.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include <stdexcept>

namespace ecgait {

Pattern::Pattern(const char* source) {
    int error = 0;
    std::size_t place = 0;
    pcre2_code* code = pcre2_compile(reinterpret_cast<PCRE2_SPTR>(source), PCRE2_ZERO_TERMINATED,
                                     PCRE2_CASELESS | PCRE2_DOTALL | PCRE2_DOLLAR_ENDONLY, &error, &place, nullptr);
    m_code = {code != nullptr ? code : throw std::logic_error(source), pcre2_code_free};
}

Match Pattern::operator()(std::string_view text) const {
    Match found{};
    thread_local const std::shared_ptr<pcre2_match_data> data(pcre2_match_data_create(found.size(), nullptr),
                                                              pcre2_match_data_free);
    const int groups = pcre2_match(static_cast<pcre2_code*>(m_code.get()), reinterpret_cast<PCRE2_SPTR>(text.data()),
                                   text.size(), 0, 0, data.get(), nullptr);
    const std::size_t* ends = pcre2_get_ovector_pointer(data.get());
    found.isFound = groups >= 0;
    found.rest = found.isFound ? text.substr(ends[1]) : text;
    for (std::size_t i = 0; static_cast<int>(i) < groups; ++i, ends += 2) {
        found.at(i) = ends[0] == PCRE2_UNSET ? "" : text.substr(ends[0], ends[1] - ends[0]);
    }
    return found;
}

} // namespace ecgait
