"""Renders cases as Ansible's template module does: a JSON list on stdin, their results on stdout."""
import json, sys, warnings
from ansible.parsing.dataloader import DataLoader
from ansible.plugins import loader as plugins
from ansible.template import Templar

warnings.simplefilter('ignore')
getattr(plugins, 'init_plugin_loader', lambda: None)()
folder = sys.argv[1]
loader = DataLoader()
loader.set_basedir(folder)
results, sys.stdout = sys.stdout, sys.stderr
loaded = {}


def run(case):
    try:
        if case['yaml'] not in loaded:
            loaded[case['yaml']] = loader.load(case['yaml']) or {}
        variables = {**loaded[case['yaml']], 'ansible_search_path': [folder]}
        templar = Templar(loader, variables=variables).copy_with_new_env(searchpath=[folder])
        return {'text': str(templar.do_template(case['template'], escape_backslashes=False))}
    except Exception as error:
        return {'error': f'{type(error).__name__}: {error}'[-300:]}


json.dump([run(case) for case in json.load(sys.stdin)], results)
