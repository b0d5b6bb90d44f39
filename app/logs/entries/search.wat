;; Byte searches, many bytes a step. A find returns a position, or `to` when nothing is found.
;; The caller keeps the memory readable for 64 bytes past `to`; search.ts has the addresses.
(module
  (memory (export "memory") 17)

  (func (export "findNewline") (param $at i32) (param $to i32) (result i32)
    (local $hits i32)
    (block $none
      (loop $step
        (br_if $none (i32.ge_u (local.get $at) (local.get $to)))
        (local.set $hits
          (i8x16.bitmask (i8x16.eq (v128.load (local.get $at)) (i8x16.splat (i32.const 10)))))
        (if (i32.eqz (local.get $hits))
          (then
            (local.set $at (i32.add (local.get $at) (i32.const 16)))
            (br $step)))
        (local.set $at (i32.add (local.get $at) (i32.ctz (local.get $hits))))
        (br_if $none (i32.ge_u (local.get $at) (local.get $to)))
        (return (local.get $at))))
    (local.get $to))

  ;; The needle is at address 0 and its mask at 256. A byte matches when (byte | mask) = needle,
  ;; so a mask of 32 under a lower-case letter ignores its case.
  (func $needleAt (param $at i32) (param $length i32) (result i32)
    (loop $byte
      (local.set $length (i32.sub (local.get $length) (i32.const 1)))
      (if (i32.ne
            (i32.or
              (i32.load8_u (i32.add (local.get $at) (local.get $length)))
              (i32.load8_u offset=256 (local.get $length)))
            (i32.load8_u (local.get $length)))
        (then (return (i32.const 0))))
      (br_if $byte (local.get $length)))
    (i32.const 1))

  ;; Only places where the needle's first, middle and last bytes match are compared in full.
  (func (export "findNeedle") (param $at i32) (param $to i32) (param $length i32) (result i32)
    (local $last i32) (local $half i32) (local $midAt i32) (local $tailAt i32)
    (local $hits i32) (local $found i32) (local $low v128) (local $high v128)
    (local $head v128) (local $headMask v128) (local $mid v128) (local $midMask v128)
    (local $tail v128) (local $tailMask v128)
    (local.set $last (i32.sub (local.get $length) (i32.const 1)))
    (local.set $half (i32.shr_u (local.get $length) (i32.const 1)))
    (block $none
      (loop $places
        (local.set $head (v128.load8_splat (i32.const 0)))
        (local.set $headMask (v128.load8_splat (i32.const 256)))
        (local.set $mid (v128.load8_splat (local.get $half)))
        (local.set $midMask (v128.load8_splat offset=256 (local.get $half)))
        (local.set $tail (v128.load8_splat (local.get $last)))
        (local.set $tailMask (v128.load8_splat offset=256 (local.get $last)))
        ;; No call stands in this loop, so that those six stay in registers.
        (loop $step
          (local.set $midAt (i32.add (local.get $at) (local.get $half)))
          (local.set $tailAt (i32.add (local.get $at) (local.get $last)))
          (br_if $none (i32.ge_u (local.get $tailAt) (local.get $to)))
          (local.set $low
            (v128.and
              (i8x16.eq
                (v128.or (v128.load (local.get $at)) (local.get $headMask))
                (local.get $head))
              (v128.and
                (i8x16.eq
                  (v128.or (v128.load (local.get $midAt)) (local.get $midMask))
                  (local.get $mid))
                (i8x16.eq
                  (v128.or (v128.load (local.get $tailAt)) (local.get $tailMask))
                  (local.get $tail)))))
          (local.set $high
            (v128.and
              (i8x16.eq
                (v128.or (v128.load offset=16 (local.get $at)) (local.get $headMask))
                (local.get $head))
              (v128.and
                (i8x16.eq
                  (v128.or (v128.load offset=16 (local.get $midAt)) (local.get $midMask))
                  (local.get $mid))
                (i8x16.eq
                  (v128.or (v128.load offset=16 (local.get $tailAt)) (local.get $tailMask))
                  (local.get $tail)))))
          (local.set $at (i32.add (local.get $at) (i32.const 32)))
          (br_if $step (i32.eqz (i8x16.bitmask (v128.or (local.get $low) (local.get $high))))))
        (local.set $hits
          (i32.or
            (i8x16.bitmask (local.get $low))
            (i32.shl (i8x16.bitmask (local.get $high)) (i32.const 16))))
        (loop $hit
          (local.set $found
            (i32.add (i32.sub (local.get $at) (i32.const 32)) (i32.ctz (local.get $hits))))
          (br_if $none (i32.ge_u (i32.add (local.get $found) (local.get $last)) (local.get $to)))
          (if (call $needleAt (local.get $found) (local.get $length))
            (then (return (local.get $found))))
          (br_if $hit
            (local.tee $hits
              (i32.and (local.get $hits) (i32.sub (local.get $hits) (i32.const 1))))))
        (br $places)))
    (local.get $to))

  ;; Takes lines for as long as their first 48 bytes fit the model at 512, and returns how many.
  ;; For each it stores the start (at 4096, and one more for the end), the time (at 16384), the
  ;; number (at 32768) and the level (at 2048): that of the first of $models (from 640, 128 bytes
  ;; each, with the level at 16) that fits after the stamp, else 255.
  ;;
  ;; For a stamp in a column, the model starts at the stamp's lead, and by how much that is after the
  ;; line's start is stored too (at 12544). Bytes 560 to 564 then have the lead's last byte, how many
  ;; come before it, the least number of fields before the stamp, how many more, and its last column.
  ;;
  ;; For each byte, a model has its lowest value and, 64 further on, by how much it may be higher.
  ;; So bytes fit if `(bytes - lowest) - span`, saturated, is all zeros. That and the search for the
  ;; line's end are written out, because Node 20 does not inline calls and they double the time.
  (func (export "takeAlike")
    (param $at i32) (param $to i32) (param $end i32) (param $origin i32) (param $line i32)
    (param $base f64) (param $minute f64) (param $seconds i32) (param $digits i32) (param $unit i32)
    (param $stampEnd i32) (param $models i32) (result i32)
    (local $count i32) (local $digit i32) (local $value i32) (local $model i32) (local $level i32)
    (local $minutes i32) (local $hits i64) (local $newline v128) (local $word v128)
    (local $next v128) (local $marks i32) (local $before i32) (local $spaces i32)
    (local.set $newline (i8x16.splat (i32.const 10)))
    (block $done
      (loop $lines
        (i32.store offset=4096
          (i32.shl (local.get $count) (i32.const 2))
          (i32.sub (local.get $at) (local.get $origin)))
        (br_if $done (i32.eq (local.get $count) (i32.const 2048)))
        (br_if $done (i32.ge_u (local.get $at) (local.get $to)))
        (if (i32.load8_u (i32.const 560))
          (then
            ;; Only the first such byte is tried, and only after words of ASCII with single spaces.
            (local.set $word (v128.load (local.get $at)))
            (local.set $next (v128.load offset=16 (local.get $at)))
            (local.set $marks
              (i32.ctz
                (i32.or
                  (i8x16.bitmask (i8x16.eq (local.get $word) (v128.load8_splat (i32.const 560))))
                  (i32.shl
                    (i8x16.bitmask (i8x16.eq (local.get $next) (v128.load8_splat (i32.const 560))))
                    (i32.const 16)))))
            (br_if $done (i32.ge_u (local.get $marks) (i32.load8_u (i32.const 564))))
            (br_if $done (i32.lt_u (local.get $marks) (i32.load8_u (i32.const 561))))
            (local.set $before (i32.sub (i32.shl (i32.const 1) (local.get $marks)) (i32.const 1)))
            (br_if $done
              (i32.and
                (local.get $before)
                (i32.or
                  (i8x16.bitmask (i8x16.lt_s (local.get $word) (i8x16.splat (i32.const 32))))
                  (i32.shl
                    (i8x16.bitmask (i8x16.lt_s (local.get $next) (i8x16.splat (i32.const 32))))
                    (i32.const 16)))))
            (local.set $spaces
              (i32.and
                (local.get $before)
                (i32.or
                  (i8x16.bitmask (i8x16.eq (local.get $word) (i8x16.splat (i32.const 32))))
                  (i32.shl
                    (i8x16.bitmask (i8x16.eq (local.get $next) (i8x16.splat (i32.const 32))))
                    (i32.const 16)))))
            (br_if $done
              (i32.and
                (local.get $spaces)
                (i32.or (i32.shl (local.get $spaces) (i32.const 1)) (i32.const 1))))
            (br_if $done
              (i32.gt_u
                (i32.sub (i32.popcnt (local.get $spaces)) (i32.load8_u (i32.const 562)))
                (i32.load8_u (i32.const 563))))
            (local.set $marks (i32.sub (local.get $marks) (i32.load8_u (i32.const 561))))
            (local.set $at (i32.add (local.get $at) (local.get $marks)))))
        (i32.store8 offset=12544 (local.get $count) (local.get $marks))
        (br_if $done (i32.gt_u (i32.add (local.get $at) (i32.const 64)) (local.get $end)))
        (br_if $done
          (v128.any_true
            (v128.or
              (i8x16.sub_sat_u
                (i8x16.sub (v128.load (local.get $at)) (v128.load (i32.const 512)))
                (v128.load (i32.const 576)))
              (v128.or
                (i8x16.sub_sat_u
                  (i8x16.sub (v128.load offset=16 (local.get $at)) (v128.load (i32.const 528)))
                  (v128.load (i32.const 592)))
                (i8x16.sub_sat_u
                  (i8x16.sub (v128.load offset=32 (local.get $at)) (v128.load (i32.const 544)))
                  (v128.load (i32.const 608)))))))

        ;; The time is $base, and what the digits around $seconds add: two of minutes, each worth
        ;; $minute, two of seconds, and $digits of fraction, the last worth $unit.
        (local.set $digit (i32.add (local.get $at) (local.get $seconds)))
        (local.set $value (i32.load16_u (i32.sub (local.get $digit) (i32.const 3))))
        (local.set $minutes
          (i32.add
            (i32.mul (i32.and (local.get $value) (i32.const 15)) (i32.const 10))
            (i32.and (i32.shr_u (local.get $value) (i32.const 8)) (i32.const 15))))
        (local.set $value
          (i32.add
            (i32.mul (i32.and (i32.load8_u (local.get $digit)) (i32.const 15)) (i32.const 10))
            (i32.and (i32.load8_u offset=1 (local.get $digit)) (i32.const 15))))
        (local.set $model (i32.add (local.get $digit) (local.get $digits)))
        (loop $fraction
          (if (i32.lt_u (local.get $digit) (local.get $model))
            (then
              (local.set $value
                (i32.add
                  (i32.mul (local.get $value) (i32.const 10))
                  (i32.and (i32.load8_u offset=3 (local.get $digit)) (i32.const 15))))
              (local.set $digit (i32.add (local.get $digit) (i32.const 1)))
              (br $fraction))))
        (f64.store offset=16384
          (i32.shl (local.get $count) (i32.const 3))
          (f64.add
            (f64.add
              (local.get $base)
              (f64.mul (f64.convert_i32_s (local.get $minutes)) (local.get $minute)))
            (f64.convert_i32_s (i32.mul (local.get $value) (local.get $unit)))))

        ;; Every model is tried, last to first, because a branch on the level is mispredicted.
        (local.set $at (i32.add (local.get $at) (local.get $stampEnd)))
        (local.set $word (v128.load (local.get $at)))
        (local.set $level (i32.const 255))
        (local.set $model (i32.shl (local.get $models) (i32.const 7)))
        (loop $levels
          (if (local.get $model)
            (then
              (local.set $level
                (select
                  (local.get $level)
                  (i32.load8_u offset=528 (local.get $model))
                  (v128.any_true
                    (i8x16.sub_sat_u
                      (i8x16.sub (local.get $word) (v128.load offset=512 (local.get $model)))
                      (v128.load offset=576 (local.get $model))))))
              (local.set $model (i32.sub (local.get $model) (i32.const 128)))
              (br $levels))))
        (i32.store offset=32768
          (i32.shl (local.get $count) (i32.const 2))
          (i32.add (local.get $line) (local.get $count)))
        (i32.store8 offset=2048 (local.get $count) (local.get $level))
        (local.set $count (i32.add (local.get $count) (i32.const 1)))

        ;; Sixty-four bytes a step, so that lines of about one length take the same branches.
        (loop $step
          (local.set $hits
            (i64.or
              (i64.extend_i32_u
                (i32.or
                  (i8x16.bitmask (i8x16.eq (v128.load (local.get $at)) (local.get $newline)))
                  (i32.shl
                    (i8x16.bitmask
                      (i8x16.eq (v128.load offset=16 (local.get $at)) (local.get $newline)))
                    (i32.const 16))))
              (i64.shl
                (i64.extend_i32_u
                  (i32.or
                    (i8x16.bitmask
                      (i8x16.eq (v128.load offset=32 (local.get $at)) (local.get $newline)))
                    (i32.shl
                      (i8x16.bitmask
                        (i8x16.eq (v128.load offset=48 (local.get $at)) (local.get $newline)))
                      (i32.const 16))))
                (i64.const 32))))
          (if (i64.eqz (local.get $hits))
            (then
              (local.set $at (i32.add (local.get $at) (i32.const 64)))
              (br_if $step (i32.lt_u (local.get $at) (local.get $end))))))
        (local.set $at (i32.add (local.get $at) (i32.wrap_i64 (i64.ctz (local.get $hits)))))
        (if (i32.gt_u (local.get $at) (local.get $end)) (then (local.set $at (local.get $end))))
        (local.set $at (i32.add (local.get $at) (i32.const 1)))
        (br $lines)))
    (local.get $count)))
