"""crypt's format by PyNaCl: reference.py (e | d) KEY_HEX [CHUNK_SIZE], from stdin to stdout."""
import sys
from nacl import bindings as nacl

mode, key, data = sys.argv[1], bytes.fromhex(sys.argv[2]), sys.stdin.buffer.read()
state, write = nacl.crypto_secretstream_xchacha20poly1305_state(), sys.stdout.buffer.write
push, pull = nacl.crypto_secretstream_xchacha20poly1305_push, nacl.crypto_secretstream_xchacha20poly1305_pull
FINAL = nacl.crypto_secretstream_xchacha20poly1305_TAG_FINAL

if mode == 'e':
    size = int(sys.argv[3])
    write(nacl.crypto_secretstream_xchacha20poly1305_init_push(state, key))
    write(push(state, size.to_bytes(8, 'big')))
    for at in range(0, len(data), size):
        write(push(state, data[at:at + size], tag=FINAL if at + size >= len(data) else 0))
else:
    nacl.crypto_secretstream_xchacha20poly1305_init_pull(state, data[:24], key)
    size = int.from_bytes(pull(state, data[24:49])[0], 'big')
    assert size == 262144
    for at in range(49, len(data), size + 17):
        message, tag = pull(state, data[at:at + size + 17])
        assert (tag == FINAL) == (at + size + 17 >= len(data))
        write(message)
