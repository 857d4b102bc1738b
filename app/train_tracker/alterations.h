#pragma once

#include "app/train_tracker/clip.h"
#include "app/train_tracker/dice.h"
#include "core/signal/units.h"

#include <span>

namespace ecgait::training {

/// Heart and gait alike.
[[nodiscard]] Clip spedUp(const Clip& clip, double speed);
/// As a belt's amplifier would: second order, and not linear in phase.
void limitBand(Samples& ecg, Hertz low, Hertz high);
/// `colour` runs from 0, white, to nearly 1, drifting.
void addNoise(Samples& ecg, double deviation, double colour, Dice& dice);
/// Clips the given share of the samples at either end of their range.
void saturate(Samples& ecg, double share);
void add(Samples& sum, const Samples& other, double gain);
/// The typical size of what a signal holds between about 1 and 10 Hz.
[[nodiscard]] double gaitBandSize(Samples signal);

/// A heart's rate that moves from one value towards another.
struct HeartCourse {
    double fromBpm = 0.0;
    double toBpm = 0.0;
    double changeSecond = 0.0;
};

/// Plays the beats of a resting ECG at another rate, over and over. The QRS complexes keep their width; the T waves
/// move with a lag and change their height, as they do in exercise.
[[nodiscard]] Samples retimed(const Samples& ecg, std::span<const double> beats, const HeartCourse& course,
                              std::size_t seconds, Dice& dice);
/// Deep breathing changes the size of the beats, and moves the baseline. For a QRS height of 1.
void addBreathing(Samples& ecg, Dice& dice);

} // namespace ecgait::training
