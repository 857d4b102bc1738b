"""Given the same intervals and counts, the figures are those of NeuroKit2, Pingouin, statsmodels and SciPy."""

import html
import re
import unittest

import numpy as np
import pandas
from programs import WALK, ProgramTest, edf, skip_without_peers, with_peers
from scipy import stats

VARIABILITY = """
    import neurokit2 as nk, numpy as np
    intervals = {"RRI": np.array(given["intervals"]), "RRI_Time": np.array(given["times"])}
    found = {**nk.hrv_time(intervals).iloc[0], **nk.hrv_frequency(intervals, normalize=False).iloc[0],
             **nk.hrv_nonlinear(intervals).iloc[0]}
"""
KEYS = {"rmssd_ms": "RMSSD", "sdnn_ms": "SDNN", "pnn50_percent": "pNN50", "lf_ms2": "LF", "hf_ms2": "HF",
        "lf_hf_ratio": "LFHF", "sd1_ms": "SD1", "sd2_ms": "SD2", "dfa_alpha1": "DFA_alpha1"}
AGREEMENT = """
    import pandas, pingouin, statsmodels.formula.api as models
    pingouin.options["round.column.CI95"] = pingouin.options["round.column.CI95%"] = 6
    rows = pandas.DataFrame(given)
    long = rows.reset_index().melt("index", ["counted", "true"])
    icc = pingouin.intraclass_corr(long, "index", "variable", "value").iloc[1]
    line = models.ols("I(counted - true) ~ I((counted + true) / 2)", rows).fit(
        cov_type="cluster", cov_kwds={"groups": pandas.factorize(rows.subject)[0]}, use_t=True)
    found = {"icc": [icc.ICC, *icc.iloc[-1]], "slope": [line.params.iloc[1], *line.conf_int().iloc[1]]}
"""


def resting_ecg(seed, early=()):
    """Five minutes whose intervals follow breathing, a slower wave and chance."""
    random, beats = np.random.default_rng(seed), [0.5]
    while beats[-1] < 302:
        waves = 0.05 * np.sin(1.6 * beats[-1]) + 0.04 * np.sin(0.6 * beats[-1])
        beats.append(beats[-1] + 0.9 + waves + random.normal(0, 0.012))
    beats = np.array(beats)
    beats[list(early)] -= 0.35
    return [("ECG", "mV", 250, lambda time: np.exp(-(np.abs(beats - time).min() / 0.012) ** 2))]


class Peers(ProgramTest):
    def test_variability_is_neurokit2s(self):
        for seed, early in ((1, ()), (2, ()), (3, (50, 120, 200))):
            found = self.json("analyse", self.write("rest.edf", edf(resting_ecg(seed, early), 300)))
            times, labels = np.array(found["beats"]["times_s"]), np.array(found["beats"]["labels"])
            self.assertEqual(list(np.flatnonzero(labels != "normal") + round((times[0] - 0.5) / 0.9)), list(early))
            normal = (labels[1:] == "normal") & (labels[:-1] == "normal")
            theirs = with_peers(VARIABILITY, {"intervals": list(1000 * np.diff(times)[normal]),
                                              "times": list(times[1:][normal])})
            # NeuroKit2's boxes reach across a hole, and ours do not.
            for key in KEYS.keys() - ({"dfa_alpha1"} if early else set()):
                self.assertAlmostEqual(found["heart"][key] / theirs["HRV_" + KEYS[key]], 1, delta=0.01, msg=key)

    def test_the_reports_statistics_are_those_of_others(self):
        random, lines = np.random.default_rng(1), ["recording,from_s,to_s,subject,steps"]
        for person in range(5):
            pace = 0.85 + 0.08 * person
            self.write(f"p{person}.edf", edf([("ECG", "mV", 250, lambda time: WALK[0][3](pace * time))], 95))
            lines += [f"p{person},{start},{start + 30},{person},{round(54 * pace ** 1.1 + random.normal(0, 1.5))}"
                      for start in (2, 32, 62)]
        self.output("report", self.write("list.csv", "\n".join(lines).encode()), "-o", self.folder / "r.html",
                    "--tables", self.folder / "tables", "--margin", "2", "--ensemble", "2")
        trials = pandas.read_csv(self.folder / "tables/trials.csv")
        counted, true = 2.0 * trials.tracker_steps, 2.0 * trials.reference_steps
        page = html.unescape((self.folder / "r.html").read_text()).replace("−", "-")

        def cell(label):
            text = re.search(re.escape(label) + r"</td><td[^>]*>([^<]*)", page)[1]
            return [float(number) for number in re.findall(r"-?[\d.]+", text)]

        theirs = with_peers(AGREEMENT, {"subject": list(trials.subject), "counted": list(counted), "true": list(true)})
        np.testing.assert_allclose(cell("ICC(2,1)"), theirs["icc"], atol=0.001)
        np.testing.assert_allclose(cell("Proportional bias (slope)"), theirs["slope"], atol=0.001)
        errors = (100 * (counted / true - 1)).groupby(trials.subject).mean()
        p = max(stats.ttest_1samp(errors, 2, alternative="less").pvalue,
                stats.ttest_1samp(errors, -2, alternative="greater").pvalue)
        self.assertAlmostEqual(cell("Equivalent within ±2 %")[0], p, delta=0.001)

        # Zou 2013, for three trials of each of five people.
        groups = (counted - true).groupby(trials.subject)
        parts, degrees = np.array([groups.mean().var(), 2 / 3 * groups.var().mean()]), np.array([4, 10])
        limit = 1.96 * np.sqrt(max(parts.sum(), groups.var().mean()))
        ends = []
        for sign, share in ((-1, 0.975), (1, 0.025)):
            variance = parts.sum() + sign * np.linalg.norm(parts * (1 - degrees / stats.chi2.ppf(share, degrees)))
            margin = 1.96 * np.hypot(np.sqrt(parts[0] / 5), np.sqrt(variance) - np.sqrt(parts.sum()))
            ends.append(groups.mean().mean() + limit + sign * margin)
        np.testing.assert_allclose(cell("interval of the upper limit"), ends, atol=0.06)


if __name__ == "__main__":
    skip_without_peers()
    unittest.main()
