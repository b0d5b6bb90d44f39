import { fail } from '../../errors';
import { contains } from '../../values/compare';
import { dictOf } from '../../values/dict';
import { expectString, stringOf, Undefined, type Value } from '../../values/model';
import { isTrue } from '../../values/sequences';
import { lookUp, takes, type Natives } from '../../values/signature';
import { repr } from '../../values/text';

const URL_PARTS = /^(?:([a-z][a-z\d+.-]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/is;
const AUTHORITY =
  /^(?:([^:]*)(?::(.*))?@(?=[^@]*$))?(?:[^[]*\[([^\]]*)\]?[^:]*|([^:]*))(?::(.*))?$/s;

/** Python's `urlsplit`, which unlike `URL` takes any text and changes almost nothing in it. */
function splitUrl(url: string) {
  const clean = url.replace(/^[\0- ]+|[\t\r\n]/g, '');
  const [, scheme = '', netloc = '', path = '', query = '', fragment = ''] =
    URL_PARTS.exec(clean) ?? [];
  return { scheme: scheme.toLowerCase(), netloc, path, query, fragment };
}

function urlFields(url: string): Record<string, Value> {
  const { scheme, netloc, path, query, fragment } = splitUrl(url);
  const [, username = null, password = null, bracketed, host = bracketed, port = ''] =
    AUTHORITY.exec(netloc) ?? [];
  if (netloc.includes('[') !== netloc.includes(']'))
    fail(`the brackets in '${netloc}' do not match`);
  if (!/^\d*$/.test(port) || Number(port) > 65_535) fail(`'${port}' is not a port`);
  const hostname = host ? host.replace(/^[^%]*/, (name) => name.toLowerCase()) : null;
  return {
    fragment,
    hostname,
    netloc,
    password,
    path,
    port: port === '' ? null : BigInt(port),
    query,
    scheme,
    username,
  };
}

export const URL_FILTERS: Natives = {
  urlsplit: takes('query?', (value, name = '') => {
    const fields = urlFields(expectString(value));
    if (!isTrue(name)) return dictOf(fields);
    const field = lookUp(fields, expectString(name));
    return field === undefined ? fail(`a URL has no part called ${repr(name)}`) : field;
  }),
  urldecode: takes('', (value) =>
    expectString(value)
      .replaceAll('+', ' ')
      .replace(/(?:%[\da-f]{2})+/gi, (run) =>
        Buffer.from(run.replaceAll('%', ''), 'hex').toString(),
      ),
  ),
};

function uriIn(value: Value, schemes: Value = null) {
  const text = value instanceof Undefined || isTrue(value) ? stringOf(value) : '';
  const uri = text === undefined ? undefined : splitUrl(text);
  return uri && (!isTrue(schemes) || contains(schemes, uri.scheme)) ? uri : undefined;
}

export const URL_TESTS: Natives = {
  uri: takes('schemes?', (value, schemes) => uriIn(value, schemes) !== undefined),
  urn: takes('', (value) => uriIn(value, ['urn']) !== undefined),
  url: takes('schemes?', (value, schemes) => {
    const uri = uriIn(value, schemes);
    return uri !== undefined && (uri.netloc !== '' || uri.scheme === 'file');
  }),
};
