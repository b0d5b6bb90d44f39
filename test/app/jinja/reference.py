"""Renders cases with Jinja2 and PyYAML: a JSON list on stdin, their results on stdout."""
import itertools, json, re, sys, tomllib, warnings
import jinja2, yaml

warnings.simplefilter('ignore')


def dump_yaml(value, default_flow_style=None, **options):
    return yaml.safe_dump(value, allow_unicode=True, default_flow_style=default_flow_style, **options)


# Ansible's filters of these names are thin covers for the libraries that are called here.
FILTERS = {
    'to_json': json.dumps,
    'from_json': json.loads,
    'to_yaml': dump_yaml,
    'to_nice_yaml': lambda value, indent=4, **options: dump_yaml(value, False, indent=indent, **options),
    'regex_replace': lambda value, pattern, by: re.sub(pattern, by, str(value)),
    'regex_findall': lambda value, pattern: re.findall(pattern, str(value)),
    'regex_escape': lambda value: re.escape(str(value)),
}


def run(case):
    environment = jinja2.Environment(
        loader=jinja2.DictLoader(case.get('files', {})),
        extensions=['jinja2.ext.do', 'jinja2.ext.loopcontrols'],
        line_statement_prefix='%%',
        line_comment_prefix='%%%',
        keep_trailing_newline=True,
        trim_blocks=case.get('trimBlocks', False),
        lstrip_blocks=case.get('lstripBlocks', False),
        undefined=jinja2.StrictUndefined if case.get('strict') else jinja2.Undefined,
    )
    environment.filters.update(FILTERS)
    environment.globals.update(it=itertools, zip=zip)
    try:
        if 'toml' in case:
            conf = tomllib.loads(case['toml'])
        else:
            conf = json.loads(case['json']) if 'json' in case else yaml.safe_load(case.get('yaml', '{}'))
        return {'text': environment.from_string(case['template']).render(conf=conf, given='G')}
    except Exception as error:
        return {'error': f'{type(error).__name__}: {error}'}


json.dump([run(case) for case in json.load(sys.stdin)], sys.stdout)
