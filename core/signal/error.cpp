#include "core/signal/error.h"

#include "core/signal/text.h"

namespace ecgait {
namespace {

std::string_view (*programsWording)(Remedy) = nullptr;

} // namespace

void setRemedyWording(std::string_view (*wording)(Remedy)) { programsWording = wording; }

std::string wordsFor(Remedy remedy, std::string_view otherwise) {
    const std::string_view words = programsWording != nullptr ? programsWording(remedy) : "";
    return std::string(words.empty() ? otherwise : words);
}

Error::Error(const std::string& cause, Remedy remedy, const std::string& detail)
    : std::runtime_error(cause + wordsFor(remedy) + detail), m_causeLength(cause.size()), m_remedy(remedy) {}

void Error::nameFile(std::string_view file) {
    const std::string prefix = printable(file) + ": ";
    std::runtime_error::operator=(std::runtime_error(prefix + what()));
    m_causeStart += prefix.size();
}

} // namespace ecgait
