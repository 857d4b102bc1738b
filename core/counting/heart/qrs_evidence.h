#pragma once

namespace ecgait {

/// Heights of the QRS envelope over the last seconds.
struct QrsLevels {
    double beat = 0.0;
    double noise = 0.0;

    /// Between the two, and nearer to the beats.
    [[nodiscard]] double threshold() const;
};

/// What was measured at a peak of the envelope.
struct QrsMeasures {
    double sample = 0.0; ///< of its R peak, between samples
    double height = 0.0;
    double surroundings = 0.0; ///< the envelope's floor nearby, which a burst of noise lifts long before `levels`
    QrsLevels levels;
    double likeness = 0.0; ///< the correlation with the usual beat
    double scale = 0.0;    ///< how much of the usual beat it holds
};

struct QrsCandidate {
    double sample = 0.0;
    double evidence = 0.0; ///< above 0, likelier a beat than not
    double doubt = 0.0;    ///< from 0, to 1 in a burst of noise that drowns the beats
};

/// In a clean signal the size says enough, and an odd shape is an ectopic beat. In a burst of noise the size says
/// nothing, and a beat has to look like the usual one.
[[nodiscard]] QrsCandidate weighed(const QrsMeasures& peak);

} // namespace ecgait
