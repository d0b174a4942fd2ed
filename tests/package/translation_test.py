"""translation_test.py PLUGIN_FOLDER LUPDATE LRELEASE: a translation reaches every text of the dialogs."""
import json
import sys
import tempfile
import unittest
from xml.etree import ElementTree

from scratch_user import PLUGIN_SOURCE, QGIS_PROCESS, ScratchUser

PLUGIN, LUPDATE, LRELEASE = sys.argv[1:4]
MARK = "[de] "


def mark_every_text(catalogue):
    tree = ElementTree.parse(catalogue)
    for message in tree.iter("message"):
        translation = message.find("translation")
        translation.attrib.clear()
        for form in list(translation) or [translation]:
            form.text = MARK + message.findtext("source")
    tree.write(catalogue, "utf-8")


class TranslationTest(unittest.TestCase):
    def ask(self, user, *command):
        said = user.run(QGIS_PROCESS, "--json", *command).stdout
        return json.JSONDecoder().raw_decode(said[said.index("{"):])[0]

    def test_every_name_label_and_choice_is_translated(self):
        with tempfile.TemporaryDirectory() as home:
            user = ScratchUser(home)
            user.write_settings("[locale]\noverrideFlag=true\nuserLocale=de_DE\n")
            user.run_script("install.py", PLUGIN)
            catalogue = user.home / "facilitycover_de.ts"
            # It loses text after what it cannot parse, such as the digit separator in 1'000.
            self.assertNotRegex(user.run(LUPDATE, PLUGIN_SOURCE, "-ts", catalogue).stdout, r"\.(cpp|h):\d+:")
            mark_every_text(catalogue)
            (user.plugin / "i18n").mkdir(exist_ok=True)
            user.run(LRELEASE, catalogue, "-qm", user.plugin / "i18n/facilitycover_de.qm")

            texts = []
            for name in self.ask(user, "list")["providers"]["facilitycover"]["algorithms"]:
                described = self.ask(user, "help", name)
                texts += [described["algorithm_details"][key] for key in ("name", "short_description")]
                for item in [*described["parameters"].values(), *described["outputs"].values()]:
                    texts += [item["description"], *item.get("available_options", {}).values()]
        self.assertGreater(len(texts), 100)
        self.assertEqual([text for text in texts if not text.startswith(MARK)], [])


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
