;; Turns lines of an access log into rows of JSON, for as long as they have the usual form:
;;   ip ident user [stamp] "METHOD /path HTTP/1.1" status bytes…
;; access-rows.ts lays out the memory, and keeps it readable for 64 bytes past the lines and the rows.
(module
  (memory (export "memory") 1)
  (global $rows (export "rows") (mut i32) (i32.const 0))
  (global $out (export "out") (mut i32) (i32.const 0))

  ;; The first blank, control or non-ASCII byte, quote, backslash or square bracket.
  (func $wordEnd (param $at i32) (result i32)
    (local $bytes v128) (local $hits i32)
    (loop $step
      (local.set $bytes (v128.load (local.get $at)))
      (local.set $hits
        (i8x16.bitmask
          (v128.or
            (v128.or
              (i8x16.lt_s (local.get $bytes) (i8x16.splat (i32.const 33)))
              (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 34))))
            (i8x16.lt_u
              (i8x16.sub (local.get $bytes) (i8x16.splat (i32.const 91)))
              (i8x16.splat (i32.const 3))))))
      (local.set $at (i32.add (local.get $at) (i32.const 16)))
      (br_if $step (i32.eqz (local.get $hits))))
    (i32.add (i32.sub (local.get $at) (i32.const 16)) (i32.ctz (local.get $hits))))

  ;; The first byte that is not one of the `count` from `lowest` on.
  (func $runEnd (param $at i32) (param $lowest i32) (param $count i32) (result i32)
    (loop $step
      (if (i32.lt_u (i32.sub (i32.load8_u (local.get $at)) (local.get $lowest)) (local.get $count))
        (then
          (local.set $at (i32.add (local.get $at) (i32.const 1)))
          (br $step))))
    (local.get $at))

  ;; Writes the label of a column, which is at 64 + 32 × column with its length in its last byte, and a value.
  (func $put (param $column i32) (param $from i32) (param $to i32)
    (local $label i32) (local $out i32)
    (local.set $label (i32.shl (local.get $column) (i32.const 5)))
    (local.set $out (global.get $out))
    (v128.store (local.get $out) (v128.load offset=64 (local.get $label)))
    (v128.store offset=16 (local.get $out) (v128.load offset=80 (local.get $label)))
    (local.set $out (i32.add (local.get $out) (i32.load8_u offset=95 (local.get $label))))
    (global.set $out (i32.add (local.get $out) (i32.sub (local.get $to) (local.get $from))))
    (loop $step
      (v128.store (local.get $out) (v128.load (local.get $from)))
      (local.set $out (i32.add (local.get $out) (i32.const 16)))
      (br_if $step
        (i32.lt_u (local.tee $from (i32.add (local.get $from) (i32.const 16))) (local.get $to)))))

  ;; Takes lines from `at`, adds to `rows` and `out`, and returns the start of the first that it left.
  ;; `wanted` has a bit for each column: ip, method, path, protocol, status and bytes.
  (func (export "take") (param $at i32) (param $end i32) (param $maxColumn i32) (param $wanted i32)
    (result i32)
    (local $p i32) (local $ipEnd i32) (local $method i32) (local $path i32) (local $protocol i32)
    (local $status i32) (local $sizeEnd i32) (local $word i32) (local $hits i32) (local $inside i32)
    (local $bytes v128)
    (block $left
      (loop $lines
        (br_if $left (i32.ge_u (local.get $at) (local.get $end)))

        ;; Three words, each with one space after it.
        (local.set $p (local.get $at))
        (local.set $word (i32.const 0))
        (loop $words
          (local.set $hits (call $wordEnd (local.get $p)))
          (br_if $left (i32.eq (local.get $hits) (local.get $p)))
          (br_if $left (i32.ne (i32.load8_u (local.get $hits)) (i32.const 32)))
          (if (i32.eqz (local.get $word)) (then (local.set $ipEnd (local.get $hits))))
          (local.set $p (i32.add (local.get $hits) (i32.const 1)))
          (br_if $words
            (i32.lt_u (local.tee $word (i32.add (local.get $word) (i32.const 1))) (i32.const 3))))
        (br_if $left (i32.ge_u (i32.sub (local.get $p) (local.get $at)) (local.get $maxColumn)))

        ;; An address is no number and no duration if it has a colon, or three dots and a last digit.
        (local.set $bytes (v128.load (local.get $at)))
        (local.set $inside (i32.sub (local.get $ipEnd) (local.get $at)))
        (local.set $inside
          (select
            (i32.const 0xffff)
            (i32.sub (i32.shl (i32.const 1) (local.get $inside)) (i32.const 1))
            (i32.gt_u (local.get $inside) (i32.const 15))))
        (if (i32.eqz
              (i32.and
                (local.get $inside)
                (i8x16.bitmask (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 58))))))
          (then
            (br_if $left
              (i32.lt_u
                (i32.popcnt
                  (i32.and
                    (local.get $inside)
                    (i8x16.bitmask (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 46))))))
                (i32.const 3)))
            (br_if $left
              (i32.gt_u
                (i32.sub (i32.load8_u (i32.sub (local.get $ipEnd) (i32.const 1))) (i32.const 48))
                (i32.const 9)))))

        ;; The stamp, up to the request's quote. The model has each byte's lowest value at 0, and at 32
        ;; by how much it may be higher.
        (br_if $left
          (v128.any_true
            (v128.or
              (i8x16.sub_sat_u
                (i8x16.sub (v128.load (local.get $p)) (v128.load (i32.const 0)))
                (v128.load (i32.const 32)))
              (i8x16.sub_sat_u
                (i8x16.sub (v128.load offset=16 (local.get $p)) (v128.load (i32.const 16)))
                (v128.load (i32.const 48))))))

        ;; Capitals from G to S at the start cannot spell a boolean.
        (local.set $method (i32.add (local.get $p) (i32.const 30)))
        (br_if $left
          (i32.gt_u (i32.sub (i32.load8_u (local.get $method)) (i32.const 71)) (i32.const 12)))
        (local.set $p (call $runEnd (local.get $method) (i32.const 65) (i32.const 26)))
        (br_if $left (i32.ne (i32.load16_u (local.get $p)) (i32.const 0x2f20))) ;; ` /`
        (local.set $path (i32.add (local.get $p) (i32.const 1)))
        (local.set $p (call $wordEnd (local.get $path)))
        (br_if $left (i32.ne (i32.load16_u (local.get $p)) (i32.const 0x4820))) ;; ` H`
        (local.set $protocol (i32.add (local.get $p) (i32.const 1)))
        (local.set $p (call $wordEnd (local.get $protocol)))
        (br_if $left (i32.ne (i32.load16_u (local.get $p)) (i32.const 0x2022))) ;; `" `

        ;; Numbers have no leading zero, and fit 64 bits.
        (local.set $status (i32.add (local.get $p) (i32.const 2)))
        (local.set $p (call $runEnd (local.get $status) (i32.const 48) (i32.const 10)))
        (br_if $left (i32.ne (local.get $p) (i32.add (local.get $status) (i32.const 3))))
        (br_if $left (i32.eq (i32.load8_u (local.get $status)) (i32.const 48)))
        (br_if $left (i32.ne (i32.load8_u (local.get $p)) (i32.const 32)))
        (local.set $p (i32.add (local.get $p) (i32.const 1)))
        (local.set $sizeEnd (call $runEnd (local.get $p) (i32.const 48) (i32.const 10)))
        (local.set $inside (i32.sub (local.get $sizeEnd) (local.get $p)))
        (if (i32.eqz (local.get $inside))
          (then
            (br_if $left (i32.and (local.get $wanted) (i32.const 32)))
            (br_if $left (i32.ne (i32.load8_u (local.get $p)) (i32.const 45)))))
        (br_if $left (i32.gt_u (local.get $inside) (i32.const 18)))
        (br_if $left
          (i32.and
            (i32.gt_u (local.get $inside) (i32.const 1))
            (i32.eq (i32.load8_u (local.get $p)) (i32.const 48))))

        ;; The line must end before any closing brace or colour code, which could make it JSON.
        (loop $rest
          (local.set $bytes (v128.load (local.get $p)))
          (local.set $hits
            (i8x16.bitmask
              (v128.or
                (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 10)))
                (v128.or
                  (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 125)))
                  (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 27)))))))
          (local.set $p (i32.add (local.get $p) (i32.const 16)))
          (br_if $rest (i32.eqz (local.get $hits))))
        (local.set $p (i32.add (i32.sub (local.get $p) (i32.const 16)) (i32.ctz (local.get $hits))))
        (br_if $left (i32.ne (i32.load8_u (local.get $p)) (i32.const 10)))

        (if (i32.and (local.get $wanted) (i32.const 1))
          (then (call $put (i32.const 0) (local.get $at) (local.get $ipEnd))))
        (if (i32.and (local.get $wanted) (i32.const 2))
          (then
            (call $put (i32.const 1) (local.get $method) (i32.sub (local.get $path) (i32.const 1)))))
        (if (i32.and (local.get $wanted) (i32.const 4))
          (then
            (call $put (i32.const 2) (local.get $path) (i32.sub (local.get $protocol) (i32.const 1)))))
        (if (i32.and (local.get $wanted) (i32.const 8))
          (then
            (call $put
              (i32.const 3) (local.get $protocol) (i32.sub (local.get $status) (i32.const 2)))))
        (if (i32.and (local.get $wanted) (i32.const 16))
          (then
            (call $put (i32.const 4) (local.get $status) (i32.add (local.get $status) (i32.const 3)))))
        (if (i32.and (local.get $wanted) (i32.const 32))
          (then
            (call $put (i32.const 5) (i32.add (local.get $status) (i32.const 4)) (local.get $sizeEnd))))
        (i32.store (global.get $out) (i32.const 0x0a7d22)) ;; `"}` and a line feed
        (global.set $out (i32.add (global.get $out) (i32.const 3)))
        (global.set $rows (i32.add (global.get $rows) (i32.const 1)))
        (local.set $at (i32.add (local.get $p) (i32.const 1)))
        (br $lines)))
    (local.get $at))
)
