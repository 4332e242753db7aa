/* The words by which columns are recognised, as words_split() spells them. */
#ifndef IV_READ_VOCABULARY_H
#define IV_READ_VOCABULARY_H

#define VOLTAGE_WORDS                                                          \
	"v u voltage voltages volt volts potential bias ewe spannung tension " \
	"tensione tensao voltaje voltagem voltaggio spanning spenning "        \
	"spaending napiecie napięcie napeti napětí gerilim jannite "        \
	"напряжение Напряжение 电压 電壓 電圧 전압"
#define CURRENT_WORDS                                                          \
	"i j current currents curr cur amp amps ampere amperes amperage "      \
	"photocurrent strom stromstarke stromstaerke stromdichte corriente "   \
	"intensidad courant intensite corrente stroom prad prąd proud akım " \
	"virta ток Ток 电流 電流 전류"
#define DENSITY_WORDS "j density stromdichte densidad densite densita"

/* What may follow V, U, I or J in one word, as in Vpv or ISense. */
#define SYMBOL_ENDINGS                                                         \
	"pv cell mod module panel string array dut dc out load bus meas "      \
	"sense raw corr stc light dark fwd rev for set ref src gate shunt bat"

#define MEASURED_WORDS "meas measured sense sensed reading actual gemessen"

/* A voltage or current, but hardly that of the device. */
#define AUXILIARY_WORDS                                                        \
	"set setpoint soll control source src programmed applied target "      \
	"command cmd gate dac ref reference monitor lamp photodiode shunt "    \
	"diode supply battery bat batt aux fit fitted model modeled modelled"

/* A setting or a statistic, and no reading. */
#define SETTING_WORDS                                                          \
	"start stop end step range min max minimum maximum offset gain scale " \
	"resolution error err std stdev dev sigma uncertainty accuracy unit "  \
	"units coefficient coeff coef koeffizient tolerance threshold delta "  \
	"rate drift change correction calibration factor"

/* Conditions that were not those of the measurement. */
#define NOMINAL_WORDS                                                          \
	"stc noct nmot nominal rated standard target corrected translated "    \
	"coefficient coeff coef koeffizient min max minimum maximum limit "    \
	"threshold range error std dev uncertainty delta drift change "        \
	"tolerance offset correction calibration stability"

#define ISC_WORDS "isc jsc icc"
#define VOC_WORDS "voc uoc vco"
#define RESULT_WORDS                                                           \
	"imp vmp ump jmp impp vmpp umpp jmpp ipm vpm ipmax vpmax pmp pmpp "    \
	"pmax mp mpp ff fill efficiency pce eta"

#define IRRADIANCE_WORDS                                                       \
	"irradiance irradiation irrad irr poa gpoa gti geff insolation "       \
	"einstrahlung bestrahlungsstarke irradiancia irraggiamento "           \
	"eclairement ensoleillement instraling radiation radiacion 辐照度"
#define TEMPERATURE_WORDS                                                      \
	"temperature temperatures temp temperatur temperatura temperatuur "    \
	"thermocouple 温度"
#define CELL_TEMP_WORDS "tcell tc tj celltemp zelltemperatur zellentemperatur"
#define MODULE_TEMP_WORDS                                                      \
	"tmod tmodule tm modt tbom tback tpanel modtemp moduletemp "           \
	"modultemperatur"
#define AMBIENT_TEMP_WORDS                                                     \
	"tamb tambient tair ta ambt umgebungstemperatur lufttemperatur"
#define CELL_WORDS "cell junction zelle celula celda cellule cella"
#define MODULE_WORDS                                                           \
	"module mod modul modulo panel back backsheet rear bom surface "       \
	"thermocouple sensor pv panneau"
#define AMBIENT_WORDS                                                          \
	"ambient amb air ambiente ambiante umgebung outdoor bulb room"
/* What else the name of the device's own temperature may have in it. */
#define PLAIN_TEMPERATURE_WORDS                                                \
	"t c k f deg device sample dut chuck stage test operating opc start "  \
	"end mean avg average used in model set setpoint of the at is and"
#define ELSEWHERE_WORDS                                                        \
	"ref reference pyranometer irradiance monitor lamp internal board "    \
	"cpu heatsink cabinet instrument tracer dew color colour"
#define AREA_WORDS "area flache flaeche zellflache superficie surface aire size"

#define TIME_WORDS "time t zeit tiempo temps tempo tijd elapsed 时间"
#define DATE_WORDS                                                             \
	"date timestamp datetime tmst stamp datum fecha zeitstempel uhrzeit "  \
	"hora heure utc epoch started acquired 日期"
#define OTHER_TIME_WORDS                                                       \
	"settling settle integration delay dwell hold exposure soak soaking "  \
	"duration zone step half constant interval format pref calibration "   \
	"cal due expiry manufacture manufacturing production install "         \
	"installation export exported print printed report firmware build "    \
	"end text"

#define SWEEP_WORDS                                                            \
	"sweep curve trace scan run measurement test cycle kurve kennlinie "   \
	"messung curva barrido courbe"
#define IDENTITY_WORDS                                                         \
	"module modul modulo panel string device dut cell pixel sample "       \
	"serial sn channel file filename id name label"
#define NUMBERING_WORDS "id no nr num number n index idx name label iv i v"

#endif
