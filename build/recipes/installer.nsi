; The Windows installer. build/package.py defines VERSION, SOURCE (the frozen folder), ICON, OUTPUT,
; TARGET and COMPRESSOR. It installs for one user, so it needs no administrator.

Target ${TARGET}
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID ${COMPRESSOR}
!if ${COMPRESSOR} == lzma
    SetCompressorDictSize 32
!endif

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include x64.nsh

!define APP "$INSTDIR\windapp-gui.exe"
!define COMMAND "$INSTDIR\windapp.exe"
!define UNINSTALLER "$INSTDIR\uninstall-windapp.exe"
!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Windapp"
!define PROJECT_KEY "Software\Classes\Windapp.Project"
!define EXTENSION_KEY "Software\Classes\.windapp"

Name "Windapp"
BrandingText "Windapp ${VERSION}"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\Windapp"
InstallDirRegKey HKCU "${UNINSTALL_KEY}" "InstallLocation"

VIProductVersion "${VERSION}.0"
VIAddVersionKey "ProductName" "Windapp"
VIAddVersionKey "ProductVersion" "${VERSION}"
VIAddVersionKey "FileDescription" "Windapp installer"
VIAddVersionKey "FileVersion" "${VERSION}"
VIAddVersionKey "LegalCopyright" ""

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "${APP}"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "Windapp will be removed. Your projects, reports and preferences stay."
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE "English"

; Windows refuses to open a running program for writing.
!macro RequireClosed PROGRAM
    ${DoWhile} ${FileExists} "${PROGRAM}"
        ClearErrors
        FileOpen $0 "${PROGRAM}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "Windapp is open. Save your work, close it, then choose Retry." /SD IDCANCEL IDCANCEL`
            SetErrorLevel 2
            Abort "Windapp is still open. Nothing was changed."
        ${EndIf}
    ${Loop}
!macroend

; Only the program's own files go: a user may have saved projects in its folder.
!macro RemoveProgram
    !insertmacro RequireClosed "${APP}"
    !insertmacro RequireClosed "${COMMAND}"
    RMDir /r "$INSTDIR\windapp-libraries"
    Delete "${APP}"
    Delete "${COMMAND}"
!macroend

!macro AnnounceFileTypes
    System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Function .onInit
    ${IfNot} ${RunningX64}
    ${OrIfNot} ${AtLeastWin10}
        MessageBox MB_OK|MB_ICONSTOP "Windapp needs 64-bit Windows 10 or later." /SD IDOK
        Abort
    ${EndIf}
FunctionEnd

Section "Install"
    !insertmacro RemoveProgram
    SetOutPath "$INSTDIR"
    File /r "${SOURCE}\*"
    WriteUninstaller "${UNINSTALLER}"

    ; A shortcut starts in the current output folder.
    SetOutPath "$DOCUMENTS"
    CreateShortcut "$SMPROGRAMS\Windapp.lnk" "${APP}"
    CreateShortcut "$SMPROGRAMS\Windapp command prompt.lnk" "%ComSpec%" '/k set "PATH=$INSTDIR;%PATH%"'

    WriteRegStr HKCU "${EXTENSION_KEY}" "" "Windapp.Project"
    WriteRegStr HKCU "${PROJECT_KEY}" "" "Windapp project"
    WriteRegStr HKCU "${PROJECT_KEY}\DefaultIcon" "" "${APP},0"
    WriteRegStr HKCU "${PROJECT_KEY}\shell\open\command" "" '"${APP}" "%1"'
    !insertmacro AnnounceFileTypes

    WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayName" "Windapp"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayVersion" "${VERSION}"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayIcon" "${APP},0"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "InstallLocation" "$INSTDIR"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "UninstallString" '"${UNINSTALLER}"'
    WriteRegStr HKCU "${UNINSTALL_KEY}" "QuietUninstallString" '"${UNINSTALLER}" /S'
    WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoModify" 1
    WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoRepair" 1
    ${GetSize} "$INSTDIR\windapp-libraries" "/S=0K" $0 $1 $2
    WriteRegDWORD HKCU "${UNINSTALL_KEY}" "EstimatedSize" $0
SectionEnd

Section "Uninstall"
    !insertmacro RemoveProgram
    Delete "${UNINSTALLER}"
    RMDir "$INSTDIR"
    Delete "$SMPROGRAMS\Windapp.lnk"
    Delete "$SMPROGRAMS\Windapp command prompt.lnk"

    ReadRegStr $0 HKCU "${EXTENSION_KEY}" ""
    ${If} $0 == "Windapp.Project"
        DeleteRegKey HKCU "${EXTENSION_KEY}"
    ${EndIf}
    DeleteRegKey HKCU "${PROJECT_KEY}"
    DeleteRegKey HKCU "${UNINSTALL_KEY}"
    !insertmacro AnnounceFileTypes
SectionEnd
