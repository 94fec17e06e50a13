<?xml version="1.0" encoding="UTF-8"?>
<play title="The Harbor Light">
  <scene n="1">
    <speech who="Keeper">The <thing>lamp</thing> is low, and <name>Mara</name> has the <thing>oil</thing>.</speech>
    <speech who="Pilot">Then send <name>Tom</name> to fetch it from the quay.</speech>
  </scene>
  <scene n="2">
    <speech who="Keeper">Send <name>old Ned</name> instead, for the tide is turning.</speech>
    <speech who="Mara">No need to send anyone. Here is your <thing>oil</thing>.</speech>
  </scene>
</play>
