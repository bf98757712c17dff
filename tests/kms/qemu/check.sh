#!/usr/bin/env bash
# check.sh BUILD_FOLDER boots Debian's kernel under qemu, with no network, runs `pattern --kms` on its text console,
# and compares the virtual monitor's pixels with the same pattern's export. `./run kms` installs what it needs.
set -euo pipefail
here=$(dirname "$(realpath "$0")")
build=$(realpath "$1")
work=$build/kms-qemu
mkdir -p "$work"
cd "$work"

fail() {
  echo "FAILED: $1. The screen and the machine's output are in $work." >&2
  exit 1
}

# Unpacked, not installed, which would change how this computer boots.
unpack_kernel() {
  local package
  package=$(apt-cache depends linux-image-amd64 | sed -n 's/^ *Depends: \(linux-image-.*\)/\1/p')
  [[ -n $package ]] || fail "apt knows no linux-image-amd64. Run apt-get update, on an x86-64 computer"
  version=${package#linux-image-}
  [[ ! -e kernel/$version.done ]] || return 0
  rm -rf kernel
  mkdir kernel
  (cd kernel && apt-get download -qq "$package")
  dpkg-deb --fsys-tarfile kernel/*.deb |
    tar -x -C kernel --wildcards './boot/vmlinuz-*' '*/drivers/gpu/drm/*' '*/drivers/virtio/*'
  rm kernel/*.deb
  touch "kernel/$version.done"
}

# add_module NAME puts it into the machine, after those that it needs.
add_module() {
  local file needed
  file=$(find kernel -name "${1//[-_]/[-_]}.ko")
  [[ -n $file ]] || fail "the kernel has no module $1"
  [[ ! -e root/modules/${file##*/} ]] || return 0
  for needed in $(tr '\0' '\n' <"$file" | sed -n 's/^depends=//p' | tr , ' '); do add_module "$needed"; done
  cp "$file" root/modules/
  echo "/modules/${file##*/}" >>root/modules/order
}

make_root() {
  local module
  rm -rf root
  mkdir -p root/{bin,dev,modules,proc,program,sys,tmp}
  cp /bin/busybox root/bin/
  ln -s busybox root/bin/sh
  install "$here/init" "$here/console-shell" root/
  cp "$build/screenproof" "$build/screenproof_kms.so" root/program/
  strip root/program/*
  ldd root/program/* | grep -o '[[:space:]]/[^ ]*' | sort -u | xargs cp --dereference --parents -t root
  for module in bochs virtio_pci virtio-gpu; do add_module "$module"; done
  (cd root && find . | cpio --quiet -o -H newc) >root.cpio
}

# Prints what the machine says, and returns the status that it ends with.
answer() {
  local line
  while read -r -t 300 -u "$from_machine" line; do
    echo "$line" >>machine.log
    [[ $line != "= "* ]] || return "${line#= }"
    echo "$line"
  done
  fail "the machine does not answer"
}

inside() {
  echo "$1" >&"$to_machine"
  answer
}

tell_qemu() { echo "$1" >&"$to_qemu"; }

take_screen() {
  rm -f screen.ppm taken.ppm
  # qemu obeys in order, so the first file is whole once the second is there.
  tell_qemu "screendump screen.ppm"
  tell_qemu "screendump taken.ppm"
  until [[ -e taken.ppm ]]; do
    kill -0 "$qemu" || fail "qemu has ended"
    sleep 0.1
  done
}

# comes_to_show PICTURE WHAT
comes_to_show() {
  local wanted deadline=$((SECONDS + 60))
  wanted=$(convert "$1" -depth 8 ppm:- | sha256sum)
  until take_screen && [[ $(convert screen.ppm -depth 8 ppm:- | sha256sum) == "$wanted" ]]; do
    ((SECONDS < deadline)) || fail "$2. The program said: $(inside 'cat /tmp/said')"
    sleep 1
  done
  echo "  ok: $2"
}

# shows NAME SIZE OPTION...
shows() {
  rm -f wanted.png wanted.png.json
  "$build/screenproof" pattern "$1" "${@:3}" --size "$2" --export wanted.png >/dev/null
  inside "show $1 ${*:3} --mode $2"
  comes_to_show wanted.png "every pixel of $1 at $2"
}

# ends STATUS HOW
ends() {
  local status=0
  inside 'wait $!' >/dev/null || status=$?
  ((status == $1)) || fail "exit status $status after $2: $(inside 'cat /tmp/said')"
  comes_to_show console.ppm "the console is back after $2"
  inside 'stty -g </dev/tty1 | cmp - /tmp/terminal' || fail "the terminal's settings differ after $2"
}

check_patterns() {
  take_screen
  cp screen.ppm console.ppm
  shows lines-vertical-1 1024x768
  inside '/program/screenproof pattern dark-room --kms 2>&1 | grep -q "another program"' || fail "a busy card is taken"
  tell_qemu "sendkey esc"
  ends 0 Escape
  shows full-red-50pct 800x600
  tell_qemu "sendkey ctrl-z"
  tell_qemu "sendkey ctrl-c"
  ends 0 "Ctrl-Z and Ctrl-C"
  shows full-blue-25pct 640x480
  inside 'send TERM'
  ends 0 SIGTERM
  shows checker-5x5-white 1024x768
  inside 'send KILL'
  ends 137 SIGKILL

  inside "show white-patch"
  ends 2 "a refusal of HDR10"
  inside 'grep -q "cannot send HDR metadata" /tmp/said' || fail "HDR10 is refused for the wrong reason"

  inside "show jitter-24 --min-rate 24 --max-rate 60 --mode 640x480 --duration 3 --frame-log /tmp/frames.csv"
  ends 0 "a moving pattern"
  inside 'grep -q "Variable refresh does not seem" /tmp/said' ||
    fail "a fixed refresh goes unnoticed: $(inside 'cat /tmp/said')"
  inside 'cat /tmp/frames.csv' >frames.csv
  # A stamp on another clock would lie seconds from the moment when its frame was handed over.
  awk -F, 'NR > 1 { bad += $5 == "" || $5 < $3 || $5 > $4 + 1000 || (NR > 2 && $5 <= last); last = $5 }
    END { print "  ok:", NR - 1, "flips, each with its own time stamp"; exit bad || NR < 10 }' frames.csv >flips.txt ||
    fail "the frame log's time stamps are wrong"
  cat flips.txt
}

# check_card DEVICE
check_card() {
  echo "Linux $version with $1"
  rm -f serial.{in,out} monitor.{in,out} machine.log
  mkfifo serial.{in,out} monitor.in
  touch monitor.out
  exec {to_machine}<>serial.in {from_machine}<>serial.out {to_qemu}<>monitor.in
  qemu-system-x86_64 -nodefaults -nic none -display none -m 1G -no-reboot -device "$1" \
    -serial pipe:serial -monitor pipe:monitor -kernel "kernel/boot/vmlinuz-$version" -initrd root.cpio \
    -append "console=ttyS0 quiet panic=-1 vt.global_cursor_default=0" &
  qemu=$!
  trap 'kill "$qemu"' EXIT
  answer >/dev/null
  check_patterns
  tell_qemu quit
  wait "$qemu"
  trap - EXIT
}

unpack_kernel
make_root
check_card VGA
check_card virtio-vga
echo "All checks passed. These virtual cards have neither HDR nor variable refresh."
