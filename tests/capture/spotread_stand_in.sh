#!/bin/sh
# Behaves as the source of ArgyllCMS 2.3.1's spotread does, with no meter. The first argument is a folder that holds:
#
#   world   "SECONDS Y DIAL": the time, the luminance on the meter, and whether its dial is at "measure"
#   life    how many seconds a dark calibration lasts; absent for a meter that needs none
#   faults  a line for each of the next readings or calibrations: misread, cable, fatal, hang or too-light
#   absent  if there is no meter
#   button  if, after the next reading, its button takes one more as soon as "pressed" exists; then "answered" does
#   log     what happened, written here
cd "$1" || exit 1
shift
echo "start $*" >> log
echo $$ > id
at_once='' calibrated_at='' black=0 relative=''
for option; do
  case $option in
    -O) at_once=1 ;;
    -N) [ -f stored ] && read -r calibrated_at black < stored ;;
    -rw) relative=1 ;;
  esac
done
if [ -e absent ]; then
  printf 'Measure spot values, Version 2.3.1\nDiagnostic: Unknown, inappropriate or no instrument detected\n' >&2
  printf 'usage: spotread [-options] [logfile]\n -v  one\n -s  two\n -S  three\n' >&2
  exit 1
fi

# The end of the input counts as a key.
next_key() { key=$(dd bs=3 count=1 2>/dev/null); }
next_fault() {
  fault=''
  [ -s faults ] && read -r fault < faults && sed -i 1d faults
}

# Takes whatever the meter faces for black.
calibrate() {
  printf '\nPlace cap on the instrument, or place on a dark surface,\nor place on the calibration reference,\n'
  printf ' and then hit any key to continue,\n or hit Esc or Q to abort: '
  [ "$at_once" ] || next_key
  while echo; next_fault; [ "$fault" = too-light ]; do
    # spotread does not flush this prompt, so only a terminal gets it.
    [ -t 1 ] && printf "Calibration failed with 'Measurement misread' (Dark reading is not valid (too light))\n"
    [ -t 1 ] && printf 'Hit any key to retry, or Esc or Q to abort:\n'
    next_key
  done
  read -r calibrated_at black dial < world
  echo "$calibrated_at $black" > stored
  echo "calibrate $black" >> log
  echo 'Calibration complete'
}

retry() {
  printf '\n\nSpot read failed due to %s\nHit Esc or Q to give up, any other key to retry:' "$1"
  next_key
  echo
}

take_reading() {
  read -r now light dial < world
  next_fault
  [ "$dial" = measure ] || fault=dial
  case $fault in
    misread) retry 'misread (Sensor is saturated)' ;;
    cable) retry 'communication problem.' ;;
    dial) printf '\n\nSpot read failed due to the sensor being in the wrong position\n(Sensor should be in surface position)\n' ;;
    fatal) printf "\n\nGot fatal error 'Hardware Failure' (EEProm read failed)\n"; exit 0 ;;
    hang) exec sleep 600 ;;
    *)
      awk "BEGIN { y = $light - $black; if (y < 0) y = 0
                   printf \"\\n Result is XYZ: %f %f %f, D50 Lab: 1 2 3\\n\", 0.9505 * y, y, 1.089 * y }"
      [ "$at_once" ] && exit 0 ;;
  esac
}

while :; do
  # The calibration's age is looked at here alone, and not again when the key comes.
  read -r now light dial < world
  # shellcheck disable=SC2094 # The variable and the file only share a name.
  if [ -f life ] && read -r life < life && { [ -z "$calibrated_at" ] || [ $((now - calibrated_at)) -gt "$life" ]; }; then
    printf '\nSpot read needs a calibration before continuing\n'
    calibrate
    [ "$at_once" ] && exit 0
  fi
  place='spot to be measured'
  [ "$relative" ] && place='white reference spot'
  printf "\nPlace instrument on %s,\n'h' to toggle high res., 'k' to do a calibration\n" "$place"
  printf 'Hit ESC or Q to exit, instrument switch or any other key to take a reading: '
  [ "$at_once" ] || next_key
  if [ "$key" = k ]; then
    printf '\n\nDoing a calibration\n'
    [ -f life ] && calibrate
  else
    take_reading
  fi
  # The meter's own button, pressed straight after.
  if [ -e button ]; then
    rm button
    printf '\nHit ESC or Q to exit, instrument switch or any other key to take a reading: '
    while [ ! -e pressed ]; do sleep 0.01; done
    printf '\n Result is XYZ: 7 7 7, D50 Lab: 1 2 3\n'
    : > answered
  fi
done
