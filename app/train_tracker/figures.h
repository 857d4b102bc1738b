#pragma once

#include "app/train_tracker/corpus.h"
#include "core/counting/tracker/stride_tracker.h"

#include <map>

namespace ecgait::training {

/// The measures of docs/figures.md, over the trials of one corpus.
class Figures {
public:
    /// The recording was played at `speed`.
    void add(const Example& example, const TrackerCount& count, double speed);
    [[nodiscard]] std::string row() const;
    [[nodiscard]] static std::string heading();
    /// A line for each trial that is more than 10 % off, or has more than five false steps a minute.
    [[nodiscard]] const std::string& failures() const { return m_failures; }

private:
    void addTrial(const Example& example, const Trial& trial, double steps, bool isDoubtful);
    void note(const std::string& measure, double value);
    [[nodiscard]] std::vector<float> consistencies() const;

    std::map<std::string, std::vector<float>> m_values;
    std::map<std::string, std::vector<float>> m_stillByDevice;
    std::map<std::pair<std::string, std::string>, std::vector<std::pair<Label, float>>>
        m_uncounted; // by person and kind
    std::string m_failures;
};

/// How many of the seconds with each confidence were right.
class Reliability {
public:
    void add(const Example& example, const Tracking& tracking);
    [[nodiscard]] std::string table() const;

private:
    struct Band {
        double seconds = 0.0;
        double confidence = 0.0;
        double right = 0.0;
    };

    std::map<std::pair<bool, double>, Band> m_bands; // by whether it is gait, and the lowest confidence
};

} // namespace ecgait::training
