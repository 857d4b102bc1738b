#pragma once

#include <memory>
#include <string>

namespace ecgait {

class QrsNetwork;
struct StrideModel;

/// The networks of the tracker and of the beat detector: the shipped ones, unless others are put in.
class TrackerModels {
public:
    /// A model's text says which of the two it replaces. Throws `Error` if it does not fit this release.
    void use(std::string_view text, const std::string& name);

    [[nodiscard]] const StrideModel& strides() const;
    [[nodiscard]] const QrsNetwork& beats() const;
    /// For every output; empty for the shipped ones.
    [[nodiscard]] std::string warning() const;

private:
    std::shared_ptr<const StrideModel> m_strides;
    std::shared_ptr<const QrsNetwork> m_beats;
    std::string m_names;
};

} // namespace ecgait
