;; Masks the variables of a line as pattern.ts does, and hashes what is left. A variable, which is a
;; word with a digit, becomes an ESC, and the stamp a line feed. pattern-reader.ts has the layout.
(module
  (memory (export "memory") 1)

  ;; Writes $at..$to, masked, at $out. Returns where that ends, or 0 at a NUL, line feed or ESC.
  (func $mask (param $at i32) (param $to i32) (param $out i32) (result i32)
    (local $bytes v128) (local $digitBytes v128)
    ;; A bit for each of the next $count bytes.
    (local $count i32) (local $all i32) (local $digits i32) (local $gaps i32)
    ;; Where in the output the word at hand starts, and whether it is a variable.
    (local $word i32) (local $skipping i32)
    (local.set $word (local.get $out))
    (loop $steps
      (if (i32.ge_u (local.get $at) (local.get $to)) (then (return (local.get $out))))
      (local.set $count (i32.sub (local.get $to) (local.get $at)))
      (local.set $count
        (select (i32.const 16) (local.get $count) (i32.gt_u (local.get $count) (i32.const 16))))
      (local.set $all (i32.sub (i32.shl (i32.const 1) (local.get $count)) (i32.const 1)))
      (local.set $bytes (v128.load (local.get $at)))
      (if (i32.and
            (local.get $all)
            (i8x16.bitmask
              (v128.or
                (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 0)))
                (v128.or
                  (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 10)))
                  (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 27)))))))
        (then (return (i32.const 0))))
      (local.set $digitBytes
        (i8x16.lt_u
          (i8x16.sub (local.get $bytes) (i8x16.splat (i32.const 48)))
          (i8x16.splat (i32.const 10))))
      (local.set $digits (i32.and (local.get $all) (i8x16.bitmask (local.get $digitBytes))))
      ;; Words are of digits, letters, _ and the % + - . that the table has, from 32 to 47.
      (local.set $gaps
        (i32.and
          (local.get $all)
          (i8x16.bitmask
            (v128.not
              (v128.or
                (v128.or
                  (local.get $digitBytes)
                  (i8x16.lt_u
                    (i8x16.sub
                      (v128.or (local.get $bytes) (i8x16.splat (i32.const 32)))
                      (i8x16.splat (i32.const 97)))
                    (i8x16.splat (i32.const 26))))
                (v128.or
                  (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 95)))
                  (i8x16.swizzle
                    (v128.const i8x16 0 0 0 0 0 -1 0 0 0 0 0 -1 0 -1 -1 0)
                    (i8x16.sub (local.get $bytes) (i8x16.splat (i32.const 32))))))))))
      (if (local.get $skipping)
        (then
          (local.set $skipping (i32.eqz (local.get $gaps)))
          (local.set $at
            (i32.add
              (local.get $at)
              (select (local.get $count) (i32.ctz (local.get $gaps)) (local.get $skipping))))
          (br $steps)))

      ;; The bytes before the first digit are kept, and tell where its word starts.
      (v128.store (local.get $out) (local.get $bytes))
      (local.set $count (select (i32.ctz (local.get $digits)) (local.get $count) (local.get $digits)))
      (local.set $gaps
        (i32.and
          (local.get $gaps)
          (i32.sub (i32.shl (i32.const 1) (local.get $count)) (i32.const 1))))
      (local.set $word
        (select
          (i32.sub (i32.add (local.get $out) (i32.const 32)) (i32.clz (local.get $gaps)))
          (local.get $word)
          (local.get $gaps)))
      (local.set $at (i32.add (local.get $at) (local.get $count)))
      (local.set $out (i32.add (local.get $out) (local.get $count)))
      (if (local.tee $skipping (local.get $digits))
        (then
          (i32.store8 (local.get $word) (i32.const 27))
          (local.set $out (i32.add (local.get $word) (i32.const 1)))))
      (br $steps))
    (unreachable))

  ;; Masks a line at $out, and ends it with sixteen NULs. Returns where those start, or 0.
  (func (export "maskLine")
    (param $start i32) (param $stamp i32) (param $stampEnd i32) (param $end i32) (param $out i32)
    (result i32)
    (if (i32.lt_u (local.get $stamp) (local.get $stampEnd))
      (then
        (local.set $out (call $mask (local.get $start) (local.get $stamp) (local.get $out)))
        (if (i32.eqz (local.get $out)) (then (return (i32.const 0))))
        (i32.store8 (local.get $out) (i32.const 10))
        (local.set $out (i32.add (local.get $out) (i32.const 1)))))
    (local.set $out (call $mask (local.get $stampEnd) (local.get $end) (local.get $out)))
    (if (local.get $out) (then (v128.store (local.get $out) (v128.const i64x2 0 0))))
    (local.get $out))

  ;; Looks for the masked line in $from..$to in the table of 2^16 addresses at 0. Returns the address
  ;; of the slot that has it, or else of the empty one that it belongs in.
  (func (export "slotOf") (param $from i32) (param $to i32) (result i32)
    (local $at i32) (local $slot i32) (local $other i32) (local $hash i64)
    (local.set $at (local.get $from))
    (loop $words
      (local.set $hash
        (i64.mul
          (i64.xor (i64.rotl (local.get $hash) (i64.const 23)) (i64.load (local.get $at)))
          (i64.const 0x9e3779b97f4a7c15)))
      (br_if $words
        (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 8))) (local.get $to))))
    (local.set $slot (i32.wrap_i64 (i64.shr_u (local.get $hash) (i64.const 46))))
    (loop $slots
      (local.set $slot (i32.and (i32.add (local.get $slot) (i32.const 4)) (i32.const 0x3fffc)))
      (local.set $other (i32.load (local.get $slot)))
      (if (local.get $other)
        (then
          ;; The first NUL is compared too, so the lengths are.
          (local.set $at (local.get $from))
          (loop $compare
            (br_if $slots
              (v128.any_true (v128.xor (v128.load (local.get $at)) (v128.load (local.get $other)))))
            (local.set $other (i32.add (local.get $other) (i32.const 16)))
            (br_if $compare
              (i32.le_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $to)))))))
    (local.get $slot)))
