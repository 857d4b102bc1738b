#include "core/counting/models/tracker_models.h"

#include "core/counting/heart/qrs_network.h"
#include "core/counting/tracker/stride_model.h"
#include "core/signal/error.h"

namespace ecgait {

void TrackerModels::use(std::string_view text, const std::string& name) {
    const TensorFile file(text);
    if (file.kind() == "tracker") {
        m_strides = std::make_shared<StrideModel>(file);
    } else if (file.kind() == "beats") {
        m_beats = std::make_shared<QrsNetwork>(file);
    } else {
        throw Error("this is no model of the tracker or of the beat detector");
    }
    m_names += (m_names.empty() ? "" : " and ") + name;
}

const StrideModel& TrackerModels::strides() const {
    if (m_strides) {
        return *m_strides;
    }
    static const auto text =
#include "tracker_model.inc"
        ;
    static const StrideModel shipped(TensorFile({text.begin(), text.size()}));
    return shipped;
}

const QrsNetwork& TrackerModels::beats() const {
    static const auto text =
#include "beats_model.inc"
        ;
    static const QrsNetwork shipped(TensorFile({text.begin(), text.size()}));
    return m_beats ? *m_beats : shipped;
}

std::string TrackerModels::warning() const {
    return m_names.empty() ? "" : "counted with " + m_names + ", and not with the shipped model";
}

} // namespace ecgait
