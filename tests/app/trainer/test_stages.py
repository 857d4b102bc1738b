"""The trainer's stages, on a few simulated clips. This proves that they work, and nothing of their accuracy."""

import json
import subprocess
import sys
import unittest
from pathlib import Path

import numpy as np
import probe
import torch
from programs import ProgramTest, cli, edf

TRAINER = Path(__file__).resolve().parents[3] / "app/trainer"
sys.path.append(str(TRAINER))


class Stages(ProgramTest):
    def setUp(self):
        super().setUp()
        self.corpus = self.folder / "corpus"
        for kind in ("recordings", "steps", "beats"):
            (self.corpus / kind).mkdir(parents=True)
        rows = ["recording,from_s,to_s,kind,steps"]
        for person in range(4):
            name = f"belt{person}-p{person}"
            ecg, steps, beats = probe.simulate([0] * 100 + [4 + person] * 100, person)
            ecg = ecg / np.abs(ecg).max()
            self.write(self.corpus / f"recordings/{name}.edf",
                       edf([("ECG", "mV", 200, lambda time: ecg[round(200 * time)])], 200))
            np.savetxt(self.corpus / f"steps/{name}.txt", steps)
            np.savetxt(self.corpus / f"beats/{name}.txt", beats)
            rows += [f"{name},10,70,still,0", f"{name},130,190,walk,{np.count_nonzero(abs(steps - 160) < 30)}"]
        (self.corpus / "trials.csv").write_text("\n".join(rows))

    def train(self, model, *arguments, status=0):
        done = subprocess.run([sys.executable, "-B", TRAINER / "train.py", model, "--work", self.folder,
                               *map(str, arguments)], capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stdout + done.stderr

    def through_all_stages(self, model, count, *options):
        made = Path(self.train(model, "examples", self.corpus, "--count", count).splitlines()[0])
        written = (made / "index.json").stat().st_mtime_ns
        self.train(model, "examples", self.corpus, "--count", count)
        self.assertEqual((made / "index.json").stat().st_mtime_ns, written)
        self.train(model, "fit", "first", "--folds", "people", "all", *options)
        self.assertIn("evaluated first", self.train(model, "ship", "first", status=1))
        self.assertRegex(self.train(model, "evaluate", "first"), r"PEOPLE LEFT OUT(.|\n)*less the other model")
        self.train(model, "ship", "first", "--to", self.folder / "new.model")
        found = self.json("analyse", self.corpus / "recordings/belt0-p0.edf", "--model", self.folder / "new.model")
        self.assertIn("counted with new.model, and not with the shipped model", found["warnings"])
        return found, json.loads((made / "index.json").read_text())

    def test_a_tracker_is_trained_and_tried(self):
        _, index = self.through_all_stages("tracker", 24, "--updates", 2, "--without", "radio.*")
        from fitting import Plan
        from stride_stages import Examples
        kept = Examples(self.folder / "tracker/examples", Plan("people-1", 1, 1, 1, [])).clips
        self.assertTrue(0 < len(kept) < len(index["clips"]))
        self.assertFalse(any("people-1" in clip["folds"] for clip in kept))
        text = (self.folder / "new.model").read_text()
        self.assertNotIn("radio.", text)
        for damaged, word in ((text.replace("clean.2", "clean.99"), "clean.99"), (text[:len(text) // 2], "bad.model")):
            model = self.write("bad.model", damaged.encode())
            self.assert_refused(cli("analyse", self.corpus / "recordings/belt0-p0.edf", "--model", model), 1, word)

    def test_a_beat_detector_is_trained_from_nothing(self):
        found, _ = self.through_all_stages("beats", 40, "--updates", 200)
        true = np.loadtxt(self.corpus / "beats/belt0-p0.txt")
        self.assertAlmostEqual(len(found["beats"]["times_s"]), len(true), delta=0.05 * len(true))

    def test_the_product_computes_what_the_trainer_does(self):
        from beat_stages import models_of
        from model_file import model_text
        from stride_evaluation import UNCALIBRATED
        from stride_network import STEPS_PER_UNIT, StrideNetwork, beliefs
        torch.manual_seed(1)
        torch.set_grad_enabled(False)
        network = StrideNetwork(len(probe.STRIDE_FEATURES), len(probe.CONTEXT_FEATURES))
        network.odds.bias[:2] = -1
        network.score.weight *= 5
        ecg = probe.simulate([0] * 30 + [5] * 30, 1)[0]
        strides, context = (torch.from_numpy(each)[None] for each in probe.stride_features(ecg))
        smoothed = beliefs(*network(STEPS_PER_UNIT * strides.transpose(2, 3), context))[1][0].numpy()
        tops = smoothed[:, :-1].argmax(1)
        near = [row[:-1][max(top - 6, 0):top + 7].sum() for row, top in zip(smoothed, tops)]
        wanted = np.where(smoothed[:, -1] < 0.5, near, smoothed[:, -1])
        names = {"stride_features": probe.STRIDE_FEATURES, "context_features": probe.CONTEXT_FEATURES}
        tensors = {f"0.{name}": values for name, values in network.tensors().items()}
        found = probe.track(ecg, models_of(model_text("tracker", names, tensors | UNCALIBRATED)), False, [])
        known = found["is_known"]
        self.assertGreater(np.count_nonzero(known), 20)
        self.assertGreater(np.ptp(wanted[known]), 0.05)
        np.testing.assert_allclose(found["confidence"][known], wanted[known], atol=0.003)


if __name__ == "__main__":
    unittest.main()
