#include "app/python/options.h"

#include "core/files/channels.h"
#include "core/files/platform/platform.h"
#include "core/signal/text.h"

#include <fmt/format.h>

namespace ecgait::python {
namespace {

template <typename Value> std::optional<Value> optionIn(const Json& request, const std::string& key) {
    try {
        return request.contains(key) && !request[key].is_null() ? std::optional(request[key].get<Value>())
                                                                : std::nullopt;
    } catch (const Json::exception&) {
        throw Error(fmt::format("{} cannot be {}", key, jsonText(request[key])));
    }
}

std::optional<std::string> oneOf(const Json& request, const std::string& key, const std::vector<std::string>& choices) {
    std::optional<std::string> value = optionIn<std::string>(request, key);
    if (value && std::ranges::count(choices, *value) == 0) {
        throw Error(fmt::format("{} must be one of {}, not \"{}\"", key, fmt::join(choices, ", "), printable(*value)));
    }
    return value;
}

ReadOptions readOptionsIn(const Json& request) {
    ReadOptions read{.ecgColumn = optionIn<int>(request, "ecg_column"),
                     .ecgChannel = optionIn<std::string>(request, "ecg_channel"),
                     .ecgUnit = oneOf(request, "ecg_unit", {"V", "mV", "uV", "counts"}),
                     .accelerationColumns = optionIn<std::array<int, 3>>(request, "acc_columns"),
                     .accelerationUnit = oneOf(request, "acc_unit", {"g", "mg", "m/s2"}),
                     .part = optionIn<std::string>(request, "part"),
                     .annotationFolder = annotationFolder()};
    if (const std::optional<double> rate = optionIn<double>(request, "rate_hz")) {
        checkRate(read.rate.emplace(*rate));
    }
    if (request.contains("acc_file")) {
        read.accelerationFile = pathIn(request["acc_file"]);
    }
    if (const std::optional<std::string> order = oneOf(request, "date_order", {"dmy", "mdy"})) {
        read.dateOrder = order == "dmy" ? DateOrder::DayFirst : DateOrder::MonthFirst;
    }
    for (const TablePart& part : tableParts()) {
        const std::string key = replaced(part.key, "-", "_");
        read.table.*part.value =
            (part.takesOthers ? optionIn<std::string>(request, key) : oneOf(request, key, part.choices)).value_or("");
    }
    return read;
}

} // namespace

std::string pathIn(const Json& bytes) {
    const auto values = bytes.get<std::vector<unsigned char>>();
    return {values.begin(), values.end()};
}

RunChoices choicesIn(const Json& request) {
    RunChoices choices{readOptionsIn(request)};
    if (const std::optional<std::string> reference = optionIn<std::string>(request, "reference")) {
        choices.reference = ReferenceChoice::of(*reference);
    }
    if (const std::optional<std::string> rules = optionIn<std::string>(request, "trials")) {
        choices.trialRules = trialRulesOf(*rules);
    }
    return choices;
}

AnalysisRequest requestIn(const Json& request) {
    std::vector<std::string> methods;
    std::ranges::transform(allMethods, std::back_inserter(methods),
                           [](Method each) { return std::string(nameOf(each)); });
    AnalysisRequest asked{methodNamed(oneOf(request, "method", methods).value_or("")).value_or(defaultMethod)};
    if (const std::optional<double> from = optionIn<double>(request, "from_s")) {
        asked.range.from = Seconds(*from);
    }
    if (const std::optional<double> to = optionIn<double>(request, "to_s")) {
        asked.range.to = Seconds(*to);
    }
    const Seconds start = asked.range.from.value_or(Seconds{});
    if (start < Seconds{} || asked.range.to.value_or(Seconds::max()) <= start) {
        throw Error("from_s cannot be negative, and to_s must be later");
    }
    return asked;
}

} // namespace ecgait::python
