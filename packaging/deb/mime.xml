<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-ms-evtx">
    <comment>Windows event log</comment>
    <magic><match type="string" offset="0" value="ElfFile\0"/></magic>
    <glob pattern="*.evtx"/>
  </mime-type>
  <mime-type type="application/x-systemd-journal">
    <comment>systemd journal</comment>
    <magic><match type="string" offset="0" value="LPKSHHRH"/></magic>
  </mime-type>
</mime-info>
